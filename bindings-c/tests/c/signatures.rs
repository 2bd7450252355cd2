//! Holds the headers to the Rust source: each is turned into C that compiles only if they agree.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::fs;
use std::path::Path;

use syn::{FnArg, GenericArgument, Item, PathArguments, ReturnType, Type};

use crate::{Project, source, succeed};

/// Rust's names of plain types and of the structs that both sides know.
const NAMES: &str = "u8=uint8_t u16=uint16_t u32=uint32_t i32=int32_t u64=uint64_t usize=size_t c_char=char \
    c_void=void Status=lcdkit_status Spec=lcdkit_module Run=lcdkit_run Step=lcdkit_step \
    Limits=lcdkit_limits BusLimits=lcdkit_bus_limits AdapterSpec=lcdkit_adapter Rom=lcdkit_rom \
    Glyph=lcdkit_glyph GlyphSet=lcdkit_glyph_set Port=lcdkit_port Clock=lcdkit_clock \
    BusKind=lcdkit_bus AnyKind=lcdkit_bus AnyClock=lcdkit_clock \
    ClockCode=lcdkit_clock_code Display=lcdkit_lcd DirectState=lcdkit_direct \
    UnicodeState=lcdkit_unicode Bench=lcdkit_sim Pace=void";

fn c_name(rust: &str) -> Option<&'static str> {
    NAMES.split_whitespace().find_map(|pair| pair.strip_prefix(rust)?.strip_prefix('='))
}

/// The C declaration of `name` as this type.
fn declare(rust: &Type, name: &str) -> String {
    let pointer = |to: &Type, is_mutable: bool| {
        let to = if let Type::Array(array) = to { &array.elem } else { to };
        declare(to, &format!("{} *{name}", if is_mutable { "" } else { "const" }))
    };
    match rust {
        Type::Ptr(to) => pointer(&to.elem, matches!(to.mutability, syn::PointerMutability::Mut(_))),
        Type::Reference(to) => pointer(&to.elem, to.mutability.is_some()),
        Type::Array(syn::TypeArray { elem, len: syn::Expr::Lit(length), .. }) => {
            let syn::Lit::Int(length) = &length.lit else { panic!("{name} has no length") };
            declare(elem, &format!("{name}[{length}]"))
        }
        Type::FnPtr(to) => function(to.inputs.iter().map(|input| &input.ty), &to.output, name),
        Type::Path(path) => {
            let last = path.path.segments.last().unwrap();
            let inner = match &last.arguments {
                PathArguments::AngleBracketed(arguments) => arguments.args.first(),
                _ => None,
            };
            match (last.ident.to_string().as_str(), inner) {
                ("Option", Some(GenericArgument::Type(inner))) => declare(inner, name),
                ("Handle" | "Out" | "Box", Some(GenericArgument::Type(inner))) => {
                    pointer(inner, true)
                }
                ("Terminated", _) => format!("const char *{name}"),
                ("User", _) => format!("void *{name}"),
                ("Dots", _) => format!("uint8_t {name}[5]"),
                ("Deadlines", _) => format!("uint32_t {name}[3]"),
                (other, _) => format!("{} {name}", c_name(other).expect(other)),
            }
        }
        _ => panic!("{name} has a type that C lacks"),
    }
}

/// The declaration of a pointer to a function.
fn function<'a>(inputs: impl Iterator<Item = &'a Type>, output: &ReturnType, name: &str) -> String {
    let inputs: Vec<_> = inputs.map(|input| declare(input, "")).collect();
    let name = format!("(*{name})({})", inputs.join(", "));
    match output {
        ReturnType::Default => format!("void {name}"),
        ReturnType::Type(_, output) => declare(output, &name),
    }
}

fn items(path: &Path) -> Vec<Item> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| items(&entry.unwrap().path())).collect(),
        Err(_) => syn::parse_file(&fs::read_to_string(path).unwrap()).unwrap().items,
    }
}

/// The names of the functions and constants that a header leaves to a library.
fn declared(header: &str) -> BTreeSet<String> {
    let name = |line: &str| {
        let head = match line.strip_prefix("extern const ") {
            Some(constant) => constant.trim_end().strip_suffix(';')?,
            None => line.split_once('(')?.0,
        };
        let is_prototype = line.starts_with(|c: char| c.is_ascii_lowercase())
            && !["static", "typedef"].iter().any(|word| line.starts_with(word));
        head.rsplit([' ', '*']).next().filter(|_| is_prototype).map(str::to_owned)
    };
    fs::read_to_string(source(header)).unwrap().lines().filter_map(name).collect()
}

#[test]
fn prototypes_and_structs_are_those_of_the_rust_source() {
    let mut c = String::from("#include \"lcdkit_sim.h\"\n");
    let (mut exported, mut structs) = (BTreeSet::new(), 0);
    let folders = ["src", "sim/src", "../sdk/runtime/src/spec", "../sdk/runtime/src/glyph.rs"];
    for item in folders.iter().flat_map(|folder| items(&source(folder))) {
        match item {
            Item::Fn(item) if item.sig.abi.is_some() => {
                let name = item.sig.ident.to_string();
                let inputs = item.sig.inputs.iter().filter_map(|input| match input {
                    FnArg::Typed(input) => Some(&*input.ty),
                    FnArg::Receiver(_) => None,
                });
                let pointer = function(inputs, &item.sig.output, &format!("rust_{name}"));
                writeln!(c, "{pointer} = {name};").unwrap();
                exported.insert(name);
            }
            Item::Static(item) => {
                let name = item.ident.to_string();
                writeln!(c, "const {} = &{name};", declare(&item.ty, &format!("*rust_{name}")))
                    .unwrap();
                exported.insert(name);
            }
            Item::Struct(item) if item.attrs.iter().any(|it| it.path().is_ident("repr")) => {
                // C sees only the storage of Unicode.
                let name = c_name(&item.ident.to_string()).filter(|&it| it != "lcdkit_unicode");
                let Some(name) = name else { continue };
                c += &twin(name, &item.fields);
                structs += 1;
            }
            _ => {}
        }
    }
    let mut promised = &declared("include/lcdkit.h") | &declared("include/lcdkit_sim.h");
    assert!(promised.remove("lcdkit_cannot_show_"), "a call of this is a compile error");
    assert_eq!((promised, structs), (exported, 11));

    let project = Project::new();
    succeed(
        project.cc().args(["-std=c11", "-fshort-enums", "-c"]).arg(project.write("twins.c", c)),
    );
}

/// A struct with Rust's fields, and checks that the header's has the same types at the same places.
fn twin(name: &str, fields: &syn::Fields) -> String {
    let header = fs::read_to_string(source("include/lcdkit.h")).unwrap();
    let body = header.split(&format!("typedef struct {name} {{")).nth(1).expect(name);
    let body = body.split('}').next().unwrap();
    let (mut members, mut checks) = (String::new(), String::new());
    for field in fields {
        let mut member = field.ident.as_ref().unwrap().to_string();
        if [";", ",", "["].iter().any(|end| body.contains(&format!("{member}_{end}"))) {
            member.push('_');
        }
        writeln!(members, "{};", declare(&field.ty, &member)).unwrap();
        let pointer = declare(&field.ty, &format!("(*in_{name}_{member})"));
        let same = format!("offsetof({name}, {member}) == offsetof(struct rust_{name}, {member})");
        writeln!(checks, "{pointer} = &a_{name}.{member};\n_Static_assert({same}, \"{member}\");")
            .unwrap();
    }
    format!(
        "struct rust_{name} {{\n{members}}};\n{name} a_{name};\n{checks}\
         _Static_assert(sizeof({name}) == sizeof(struct rust_{name}), \"{name}\");\n"
    )
}
