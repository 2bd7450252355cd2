//! Turns an lcdkit descriptor into a checked type. Use these through `lcdkit`'s `macros` feature.

use std::env;

use lcdkit_codegen::Kind;
use proc_macro::TokenStream;

/// Defines the type of the module that a descriptor describes, with every check of a built-in one.
///
/// `lcdkit::module!("displays/panel.toml");` takes the path from the folder that holds the crate's
/// `Cargo.toml`. The type is named after the descriptor: `PANEL1601` stays as it is, and
/// `front-panel` becomes `FrontPanel`.
///
/// Mistakes in the descriptor are compile errors, in the words of `lcdkit check`. Editing the file,
/// or one that it names, rebuilds the crate.
#[proc_macro]
pub fn module(path: TokenStream) -> TokenStream {
    expand(Kind::Module, path)
}

/// Defines the type of the backpack that a descriptor describes, as [`module!`] does for a module.
#[proc_macro]
pub fn adapter(path: TokenStream) -> TokenStream {
    expand(Kind::Adapter, path)
}

fn expand(kind: Kind, path: TokenStream) -> TokenStream {
    let root = env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
    lcdkit_codegen::emit::expand(kind, root.as_ref(), path.into()).into()
}
