//! What was written against each release. No file in a release's folder may change: a later
//! release adds a folder of its own. `bindings-c` builds and runs each `program.c`.

mod v1 {
    mod commands;
    mod program;
}

mod v2 {
    mod commands;
    mod program;
}
