//! Which character a cell was meant to be, where its dots stand for several.

use crate::Screen;

/// The scripts whose letters share cells.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Script {
    Latin,
    Greek,
    Cyrillic,
    Kana,
}

/// Greek letters that are at home in any text, as units.
const UNITS: &str = "ΩΩμµ";

impl Screen {
    /// The text of each cell, by row, as a reader would take it.
    ///
    /// A ROM has one cell for characters that look alike, and [`Screen::rows`] gives its first
    /// name: on ROM A00, `21ﾟC` and `Grüβe`. This gives the name that the cell has in `printed`,
    /// the text that was drawn, and failing that the likeliest among its neighbours. `printed` may
    /// be empty.
    pub fn as_meant(&self, printed: &str) -> Vec<Vec<String>> {
        let (rows, columns) = self.size();
        let places = (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)));
        let names: Vec<_> = places.map(|(row, column)| self.cell(row, column).names()).collect();
        let words = names.chunks(columns.into()).flat_map(|row| row.split_inclusive(is_blank));
        let mut meant: Vec<_> = words.flat_map(likeliest).collect();
        for (cell, character) in align(&names, printed) {
            meant[cell] = character.into();
        }
        meant.chunks(columns.into()).map(<[_]>::to_vec).collect()
    }
}

/// What a cell is called, and the other characters that it stands for.
pub(crate) struct Names {
    pub first: String,
    pub others: Vec<char>,
}

impl Names {
    fn all(&self) -> impl Iterator<Item = char> {
        self.first.parse().into_iter().chain(self.others.iter().copied())
    }

    /// The script of a letter that belongs to no other.
    fn only_script(&self) -> Option<Script> {
        let mut scripts = self.all().map(script);
        let first = scripts.next()??;
        scripts.all(|script| script == Some(first)).then_some(first)
    }
}

fn is_blank(names: &Names) -> bool {
    names.first == " "
}

fn script(letter: char) -> Option<Script> {
    match letter {
        _ if !letter.is_alphabetic() || UNITS.contains(letter) => None,
        ..='\u{2AF}' => Some(Script::Latin),
        '\u{370}'..='\u{3FF}' => Some(Script::Greek),
        '\u{400}'..='\u{52F}' => Some(Script::Cyrillic),
        'ｦ'..='ﾟ' => Some(Script::Kana),
        _ => None,
    }
}

/// Names the cells of one word in the script of its unmistakable letters.
fn likeliest(word: &[Names]) -> Vec<String> {
    let has = |wanted| word.iter().any(|names| names.only_script() == Some(wanted));
    let looks_latin = word.iter().any(|names| names.all().any(|c| c.is_ascii_alphabetic()));
    // Two letters, as in ΔT, are more often a formula than Greek.
    let is_long = word.iter().filter(|names| names.all().any(char::is_alphabetic)).count() > 2;
    let scripts = [Script::Latin, Script::Cyrillic, Script::Greek];
    let chosen =
        scripts.into_iter().find(|&script| has(script) && (is_long || script != Script::Greek));
    let chosen = chosen.or(looks_latin.then_some(Script::Latin));
    let name = |(index, names): (usize, &Names)| {
        let is_japanese = names.first.starts_with(|c| ('｡'..='ﾟ').contains(&c));
        let follows_kana = word[..index].last().and_then(Names::only_script) == Some(Script::Kana);
        let other = match is_japanese {
            true => names.others.first().copied().filter(|_| !follows_kana),
            false => names.all().find(|&name| chosen.is_some() && script(name) == chosen),
        };
        other.map_or_else(|| names.first.clone(), String::from)
    };
    word.iter().enumerate().map(name).collect()
}

/// Pairs as many cells as possible with characters of `printed` that they stand for, in order.
/// Wrapping, clipping and stand-ins only leave gaps on one side or the other.
fn align(cells: &[Names], printed: &str) -> Vec<(usize, char)> {
    let printed: Vec<char> = printed.chars().filter(|c| !c.is_whitespace()).collect();
    let fits = |cell: usize, index: usize| cells[cell].all().any(|name| name == printed[index]);
    // The most pairs that can be made from each cell and each character on.
    let mut most = vec![vec![0_u16; printed.len() + 1]; cells.len() + 1];
    for cell in (0..cells.len()).rev() {
        for index in (0..printed.len()).rev() {
            most[cell][index] = match fits(cell, index) {
                true => most[cell + 1][index + 1] + 1,
                false => most[cell + 1][index].max(most[cell][index + 1]),
            };
        }
    }
    let (mut cell, mut index, mut pairs) = (0, 0, Vec::new());
    while most[cell][index] > 0 {
        if fits(cell, index) {
            pairs.push((cell, printed[index]));
            (cell, index) = (cell + 1, index + 1);
        } else if most[cell + 1][index] == most[cell][index] {
            cell += 1;
        } else {
            index += 1;
        }
    }
    pairs
}
