//! Writes the constants that only some Rust types have.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::rust::{copy, hex, int};
use crate::model::Model;
use crate::spec::{Action, AdapterExtras, Dialect, Protocol};

/// A module's `DIALECT`, `SCRIPT` and `PROTOCOL`, where they are not the defaults.
pub(super) fn departures(model: &Model) -> TokenStream {
    let dialect = (model.dialect != Dialect::usual()).then(|| dialect(&model.dialect));
    let script = (!model.script.is_empty()).then(|| script(&model.script));
    let protocol = (model.protocol != Protocol::default()).then(|| protocol(&model.protocol));
    quote!(#dialect #script #protocol)
}

fn dialect(dialect: &Dialect) -> TokenStream {
    let numbers = copy!(quote!(dialect), dialect, int: slots made_slots aliases line_length
        line_stride line_count line_steps line_shifts function_rotate brightness wakes pins spi
        spi_gap_ns);
    let bytes = copy!(quote!(dialect), dialect, hex: function function_mask color_address);
    let start = dialect.spi_start.map(hex);
    quote! {
        const DIALECT: ::lcdkit::spec::Dialect = {
            let mut dialect = ::lcdkit::spec::Dialect::EMPTY;
            #numbers
            #bytes
            dialect.spi_start = [#(#start),*];
            dialect
        };
    }
}

fn script(script: &[Action]) -> TokenStream {
    let actions = script.iter().map(|action| {
        let fields = action.fields().map(hex);
        quote!(::lcdkit::spec::Action::from_bytes([#(#fields),*]))
    });
    quote!(const SCRIPT: &'static [::lcdkit::spec::Action] = &[#(#actions),*];)
}

fn protocol(protocol: &Protocol) -> TokenStream {
    let numbers = copy!(quote!(protocol), protocol, int: spi_min_khz spi_max_khz spi_mode);
    let opcodes = protocol.opcodes.iter().map(|opcodes| {
        let fields = opcodes.fields().map(hex);
        quote!(::lcdkit::spec::Opcodes::new(#(#fields),*))
    });
    quote! {
        const PROTOCOL: ::lcdkit::spec::Protocol<'static> = {
            let mut protocol = ::lcdkit::spec::Protocol::EMPTY;
            #numbers
            protocol.opcodes = const { &[#(#opcodes),*] };
            protocol
        };
    }
}

/// An adapter's `EXTRAS`, unless it has none.
pub(super) fn adapter_extras(extras: &AdapterExtras) -> Option<TokenStream> {
    let count = Literal::usize_unsuffixed(extras.setup.len());
    let setup = (0u8..).zip(&extras.setup).map(|(index, write)| {
        let (index, write) = (int(index), write.map(hex));
        quote!(extras.setup[#index] = [#(#write),*];)
    });
    let (color, register) = (extras.color.map(hex), hex(extras.color_register));
    let constant = quote! {
        const EXTRAS: ::lcdkit::spec::AdapterExtras = {
            let mut extras = ::lcdkit::spec::AdapterExtras::EMPTY;
            extras.setup_count = #count;
            #(#setup)*
            extras.color = [#(#color),*];
            extras.color_register = #register;
            extras
        };
    };
    (*extras != AdapterExtras::default()).then_some(constant)
}
