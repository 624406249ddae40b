//! The native module inside the Python package `chmed`. It passes JSON to and from `chmed-bridge`, and releases the
//! interpreter's lock meanwhile. The package's API is the Python in `python/chmed/`.
#![cfg(feature = "python")]

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;

    use chmed_bridge::Answer;
    use pyo3::{exceptions::PyException, prelude::*, pybacked::PyBackedBytes};

    pyo3::create_exception!(_native, Refusal, PyException, "Its one argument is the refusal as JSON.");

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        module.add("Refusal", module.py().get_type::<Refusal>())?;
        module.add("VERSION", chmed_bridge::VERSION)
    }

    fn unlocked<T: Send>(
        py: Python<'_>,
        work: impl FnOnce() -> Result<T, chmed_bridge::Refusal> + Send,
    ) -> PyResult<T> {
        py.detach(work).map_err(|refusal| Refusal::new_err(refusal.to_json()))
    }

    #[pyclass]
    #[derive(Default)]
    struct Lists(chmed_bridge::Lists);

    #[pymethods]
    impl Lists {
        #[new]
        fn new() -> Self {
            Self::default()
        }

        fn add(&mut self, py: Python<'_>, bytes: &[u8]) -> PyResult<String> {
            Ok(unlocked(py, || self.0.add(bytes))?.json)
        }
    }

    #[pyclass(frozen)]
    struct Document(chmed_bridge::Document);

    #[pymethods]
    impl Document {
        #[new]
        fn new(py: Python<'_>, bytes: &[u8], options: &str, lists: Option<PyRef<'_, Lists>>) -> PyResult<Self> {
            let lists = lists.as_ref().map(|lists| &lists.0);
            unlocked(py, || chmed_bridge::Document::read(bytes, options, lists)).map(Self)
        }

        fn call(&self, py: Python<'_>, name: &str, options: &str) -> PyResult<(String, Vec<u8>)> {
            let Answer { json, file } = unlocked(py, || self.0.call(name, options))?;
            Ok((json, file))
        }

        fn diff(&self, py: Python<'_>, newer: &Self, options: &str) -> PyResult<String> {
            Ok(unlocked(py, || self.0.diff(&newer.0, options))?.json)
        }
    }

    #[pyfunction]
    fn decode(py: Python<'_>, bytes: &[u8]) -> PyResult<String> {
        Ok(unlocked(py, || chmed_bridge::decode(bytes))?.json)
    }

    #[pyfunction]
    fn parse_many(py: Python<'_>, texts: Vec<PyBackedBytes>, options: &str) -> PyResult<String> {
        unlocked(py, || chmed_bridge::parse_many(&texts, options))
    }

    #[pyfunction]
    fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| chmed_cli::main_with(arguments))
    }
}
