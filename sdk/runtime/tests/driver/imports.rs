//! The files of the runtime and of the C shell import in one direction.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use syn::{Item, UseTree};

/// A module or an item, from the crate's root.
type Name = Vec<String>;

/// The names that each module imports, each under its last part.
type Imports = BTreeMap<Name, Vec<Name>>;

fn files(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.into()],
    }
}

/// The paths in a `use`, which continues `path`.
fn paths(tree: &UseTree, mut path: Name) -> Vec<Name> {
    let (UseTree::Path(syn::UsePath { ident, .. })
    | UseTree::Name(syn::UseName { ident })
    | UseTree::Rename(syn::UseRename { ident, .. })) = tree
    else {
        let UseTree::Group(group) = tree else { return vec![path] };
        return group.items.iter().flat_map(|tree| paths(tree, path.clone())).collect();
    };
    match ident.to_string().as_str() {
        "crate" => path.clear(),
        "super" => _ = path.pop(),
        "self" => {}
        name => path.push(name.into()),
    }
    if let UseTree::Path(rest) = tree { paths(&rest.tree, path) } else { vec![path] }
}

fn imports(source: &Path) -> Imports {
    let mut imports = Imports::new();
    for file in files(source).into_iter().filter(|it| !it.starts_with(source.join("generated"))) {
        let path = file.strip_prefix(source).unwrap().with_extension("");
        let parts = path.iter().map(|part| part.to_str().unwrap().to_owned());
        let module: Name = parts.filter(|part| part != "mod" && part != "lib").collect();
        let items = syn::parse_file(&fs::read_to_string(&file).unwrap()).unwrap().items;
        let used = items.iter().flat_map(|item| match item {
            Item::Use(item) => paths(&item.tree, module.clone()),
            _ => Vec::new(),
        });
        imports.insert(module.clone(), used.collect());
    }
    imports
}

/// The file that defines a name, past any that only export it again. Another crate's has none.
fn owner(imports: &Imports, name: &Name) -> Option<Name> {
    let length = (0..=name.len()).rfind(|&length| imports.contains_key(&name[..length]))?;
    let (module, item) = (&name[..length], name.get(length));
    match imports[module].iter().find(|it| it.last() == item && *it != name) {
        Some(further) => owner(imports, further),
        None => Some(module.to_vec()).filter(|_| length + 1 >= name.len()),
    }
}

fn assert_no_cycle(source: &str, known: [&str; 2]) {
    let imports = imports(&Path::new(env!("CARGO_MANIFEST_DIR")).join(source));
    let is_folder = |module: &Name| imports.keys().any(|it| it != module && it.starts_with(module));
    let mut left = BTreeMap::<String, BTreeSet<String>>::new();
    for (module, used) in imports.iter().filter(|(module, _)| !is_folder(module)) {
        let owners = used.iter().filter_map(|name| owner(&imports, name));
        left.insert(
            module.join("/"),
            owners.filter(|it| it != module).map(|it| it.join("/")).collect(),
        );
    }
    assert!(left[known[0]].contains(known[1]), "{left:#?}");

    // Takes away those that import nothing which is left, until none is.
    while !left.is_empty() {
        let leaf = left.iter().find(|(_, used)| used.iter().all(|it| !left.contains_key(it)));
        let leaf = leaf.unwrap_or_else(|| panic!("there is a cycle among {left:#?}")).0.clone();
        left.remove(&leaf);
    }
}

#[test]
fn the_runtime_has_no_cycle() {
    assert_no_cycle("src", ["lcd/display", "planner/stages"]);
}

#[test]
fn the_c_shell_has_none() {
    assert_no_cycle("../../bindings-c/src", ["start", "bus/kind"]);
}
