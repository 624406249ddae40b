//! What the fuzz targets have found.

use serde_json::json;

use crate::support::converted;

#[test]
fn an_empty_object_is_written_back() {
    for (format, document) in [
        ("chmed23a", json!({"patient": {}})),
        ("chmed23a", json!({"patient": {"mData": {}}, "hcOrg": {}})),
        ("chmed16a", json!({"Patient": {}, "Medicaments": []})),
    ] {
        assert_eq!(converted(format, &document), document);
    }
}
