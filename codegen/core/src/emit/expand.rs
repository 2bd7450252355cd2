//! What the `module!` and `adapter!` macros expand to.

use std::path::Path;

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::LitStr;

use super::rust;
use crate::load::Loader;
use crate::schema::Kind;

/// The type for the descriptor that `input` names from `root`, or its diagnostics as errors.
pub fn expand(kind: Kind, root: &Path, input: TokenStream) -> TokenStream {
    let path: LitStr = match syn::parse2(input) {
        Ok(path) => path,
        Err(error) => {
            let message =
                "expected a descriptor's path from the crate's root, such as \"panel.toml\"";
            return syn::Error::new(error.span(), message).into_compile_error();
        }
    };
    let mut loader = Loader::default();
    let items = match loader.load_file(kind, root, path.value().as_ref()) {
        Ok(descriptor) => rust::descriptor(&descriptor),
        Err(diagnostics) => {
            let messages = diagnostics.iter().map(|text| text.trim_start_matches("error: "));
            quote_spanned!(path.span()=> #(::core::compile_error!(#messages);)*)
        }
    };
    // Cargo rebuilds a crate when a file that it includes changes.
    let files = loader.files().iter().filter_map(|file| file.to_str());
    quote!(#items #(const _: &[u8] = ::core::include_bytes!(#files);)*)
}
