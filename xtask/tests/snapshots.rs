//! The sentences and findings of every case. `cargo xtask regen` rewrites the snapshots; read the difference.

#[test]
fn every_case_matches_its_snapshot() {
    for (name, text) in xtask::snapshots().unwrap() {
        insta::with_settings!({prepend_module_to_snapshot => false, omit_expression => true}, {
            insta::assert_snapshot!(name, text.trim_end());
        });
    }
}
