//! The descriptors that the manual shows are valid and do what it says.

use std::fs;

use lcdkit_codegen::load_module;

use crate::Folder;

#[test]
fn every_descriptor_in_the_manual_is_valid() {
    let path = |name| format!("{}/../../docs/{name}.md", env!("CARGO_MANIFEST_DIR"));
    let page =
        ["descriptors", "controllers"].map(|name| fs::read_to_string(path(name)).unwrap()).concat();
    let folder = Folder::new();
    let mut check = String::from("check");
    // Each starts with a comment that names its file.
    for block in page.split("```toml").skip(1).filter_map(|rest| rest.split("```").next()) {
        let name = block.split_whitespace().nth(1).unwrap();
        folder.write(name, block);
        check = format!("{check} {name}");
    }
    assert!(folder.lcdkit(&check).ok().lines().count() > 1);
    assert_eq!(load_module(folder.path().join("MY2004.toml")).unwrap().spec.cells(), 80);
}
