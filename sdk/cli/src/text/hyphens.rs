//! Rows such as `-3.5°C` and `--:--`, which look like flags.

use std::ffi::OsString;

/// Whether a word starts with a hyphen and yet can be no flag.
fn is_text(word: &[u8]) -> bool {
    let hyphens = word.iter().take_while(|&&byte| byte == b'-').count();
    match word.get(hyphens) {
        _ if hyphens > 2 => true,
        next => hyphens > 0 && next.is_some_and(|next| !next.is_ascii_alphabetic()),
    }
}

/// Puts a NUL, which no argument can have, before each such row, so that clap takes it for one.
/// Letting rows start with a hyphen would have it take every later flag for a row too.
pub fn shield(command: &clap::Command, words: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let mut words: Vec<_> = words.collect();
    let subcommand = words.get(1).and_then(|name| command.find_subcommand(name));
    let Some(subcommand) =
        subcommand.filter(|it| it.get_positionals().any(|p| p.get_id() == "rows"))
    else {
        return words;
    };
    let awaits_value = |word: &OsString| {
        let name = word.to_str().and_then(|word| word.strip_prefix("--"));
        let flag = subcommand.get_arguments().find(|it| name.is_some() && it.get_long() == name);
        flag.is_some_and(|flag| flag.get_action().takes_values() && !flag.is_require_equals_set())
    };
    for index in 3..words.len() {
        if is_text(words[index].as_encoded_bytes()) && !awaits_value(&words[index - 1]) {
            words[index] = ["\0".as_ref(), words[index].as_os_str()].into_iter().collect();
        }
    }
    words
}
