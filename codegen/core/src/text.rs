//! Keeps a descriptor's free text from acting as anything but text.

/// `text` on one line, with no character that steers a terminal or reorders source code.
pub fn one_line(text: &str) -> String {
    let steers =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    let pieces: Vec<_> = text.split(steers).map(str::trim).filter(|s| !s.is_empty()).collect();
    pieces.join(" ")
}

/// `text` as Markdown that shows it literally, in a paragraph, a list item or a table cell.
pub fn markdown(text: &str) -> String {
    let line = one_line(text);
    let mut escaped = String::new();
    for (at, c) in line.char_indices() {
        let (before, after) = (&line[..at], &line[at + c.len_utf8()..]);
        let special = match c {
            '\\' | '`' | '*' | '[' | ']' | '<' | '>' | '|' | '&' | '~' | '#' | '$' => true,
            '_' => {
                !(before.ends_with(char::is_alphanumeric)
                    && after.starts_with(char::is_alphanumeric))
            }
            // These start a list or a rule, or underline a heading.
            '-' | '+' | '=' => before.is_empty() && !after.starts_with(|c: char| c.is_numeric()),
            '.' | ')' => after.starts_with(' ') && before.bytes().all(|b| b.is_ascii_digit()),
            ':' => after.starts_with("//"),
            _ => false,
        };
        escaped.extend(special.then_some('\\'));
        escaped.push(c);
    }
    escaped
}

/// `text` in backticks for a diagnostic, cut short if it is long.
pub(crate) fn quoted(text: &str) -> String {
    let mut shown = String::new();
    for c in text.chars().take(60) {
        match c {
            '"' | '\'' | '\\' => shown.push(c),
            _ => shown.extend(c.escape_debug()),
        }
    }
    format!("`{shown}{}`", if text.chars().nth(60).is_some() { "..." } else { "" })
}

/// The candidate that `word` is most likely a slip for.
pub(crate) fn nearest<'a>(word: &str, candidates: &[&'a str]) -> Option<&'a str> {
    let word: String = word.chars().take(60).flat_map(char::to_lowercase).collect();
    let scored = candidates.iter().map(|&candidate| {
        let lower = candidate.to_lowercase();
        let distance = strsim::damerau_levenshtein(&word, &lower);
        let part =
            word.len().min(lower.len()) > 2 && (lower.contains(&word) || word.contains(&lower));
        let is_far = distance > word.chars().count().max(lower.len()).div_ceil(3) && !part;
        (!is_far).then_some(((distance, !part), candidate))
    });
    scored.flatten().min_by_key(|&(score, _)| score).map(|(_, candidate)| candidate)
}

/// The mend for an unknown `word`: the nearest candidate, or else all of them.
pub(crate) fn suggest(word: &str, candidates: &[&str]) -> String {
    match nearest(word, candidates) {
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("use one of `{}`", candidates.join("`, `")),
    }
}
