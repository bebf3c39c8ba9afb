//! A-rule actions on a vector of characters.

use unlc_syntax::rules::{Affix, Place, Removal};

pub fn apply(affix: &Affix, string: &str) -> String {
    let characters: Vec<char> = string.chars().collect();
    let length = characters.len();
    let splice = |start: usize, end: usize, new: &str| -> String {
        characters[..start]
            .iter()
            .copied()
            .chain(new.chars())
            .chain(characters[end..].iter().copied())
            .collect()
    };
    let index = |position: i32| {
        usize::try_from(if position < 0 { length as i32 + position } else { position - 1 })
            .ok()
            .filter(|&at| at < length)
    };
    let locate = |place: &Place| {
        let width = place.text.as_ref().map_or(1, |text| text.chars().count());
        let fits = |at: &usize| {
            place
                .text
                .as_ref()
                .is_none_or(|text| characters[*at..].iter().collect::<String>().starts_with(text))
        };
        let start =
            place.position.map_or_else(|| (0..=length).find(fits), |position| index(position).filter(fits));
        start.map(|start| (start, start + width))
    };
    let count = |removal: &Removal, is_there: &dyn Fn(&str) -> bool| match removal {
        Removal::Count(count) => Some(*count as usize).filter(|&count| count <= length),
        Removal::Text(text) => is_there(text).then(|| text.chars().count()),
    };
    let gap = |blank: &bool| if *blank { " " } else { "" };
    let result = match affix {
        Affix::Prefix { add, blank, remove } => count(remove, &|text| string.starts_with(text))
            .map(|count| splice(0, count, &format!("{add}{}", gap(blank)))),
        Affix::Suffix { remove, blank, add } => count(remove, &|text| string.ends_with(text))
            .map(|count| splice(length - count, length, &format!("{}{add}", gap(blank)))),
        Affix::Before { add, place } => locate(place).map(|(start, _)| splice(start, start, add)),
        Affix::After { place, add } => locate(place).map(|(_, end)| splice(end, end, add)),
        Affix::Double(place) => locate(place)
            .map(|(start, end)| splice(end, end, &characters[start..end].iter().collect::<String>())),
        Affix::Replace { old, new } => (!old.is_empty()).then(|| string.replace(old, new)),
        Affix::ReplaceRange { first, last, new } => {
            index(*first).zip(index(*last)).filter(|(a, b)| a <= b).map(|(a, b)| splice(a, b + 1, new))
        }
        Affix::Whole(new) => Some(new.clone()),
    };
    result.unwrap_or_else(|| string.to_owned())
}
