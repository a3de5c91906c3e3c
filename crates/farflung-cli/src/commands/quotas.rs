//! `--groups` and `--quota`.

use farflung_io::data::Data;
use farflung_io::error::{Error, Result, quoted, suggestion};
use farflung_io::fail;
use farflung_io::roads::Numbering;
use farflung_io::table::Strings;
use std::ops::RangeInclusive;

pub(super) struct Groups {
    names: Strings,
    pub(super) of_items: Vec<usize>,
    pub(super) quotas: Vec<RangeInclusive<usize>>,
}

impl Groups {
    /// A quota with a name overrides one without.
    pub(super) fn new(data: &Data, column: &str, rules: &[String]) -> Result<Self> {
        if rules.is_empty() {
            fail!("--groups needs a --quota, such as 1..3 for every group or NAME=2..5 for one");
        }
        let mut numbering = Numbering::default();
        let of_items =
            data.texts(column)?.into_iter().map(|name| numbering.number(name) as usize).collect();
        let (names, mut rules) = (
            numbering.ids,
            rules
                .iter()
                .map(|rule| {
                    rule.rsplit_once('=')
                        .map_or((None, rule.as_str()), |(name, range)| (Some(name.trim()), range))
                })
                .collect::<Vec<_>>(),
        );
        rules.sort_by_key(|rule| rule.0.is_some());
        let mut quotas = vec![0..=usize::MAX; names.len()];
        for (name, text) in rules {
            let (least, most) = text.split_once("..").unwrap_or((text, text));
            let limit = |text: &str, open: usize| {
                if text.trim().is_empty() { Ok(open) } else { text.trim().parse() }
            };
            let (Ok(least), Ok(most)) = (limit(least, 0), limit(most, usize::MAX)) else {
                fail!(
                    "a quota is [NAME=]MIN..MAX, where either end may be left out, but this is {text:?}"
                )
            };
            let all = (0..names.len()).map(|group| names.get(group));
            match name.map(|name| (name, all.clone().position(|known| known == name))) {
                None => quotas.fill(least..=most),
                Some((_, Some(group))) => quotas[group] = least..=most,
                Some((name, None)) => {
                    fail!("column {column:?} has no group {name:?}{}", suggestion(name, all))
                }
            }
        }
        Ok(Self { names, of_items, quotas })
    }

    /// Puts a group's name in place of its number.
    pub(super) fn explain(&self, error: Error) -> Error {
        let numbered = error
            .0
            .strip_prefix("group ")
            .and_then(|rest| rest.split_once(' '))
            .and_then(|(group, rest)| Some((group.parse().ok()?, rest)));
        numbered
            .map(|(group, rest)| Error(format!("group {} {rest}", quoted(self.names.get(group)))))
            .unwrap_or(error)
    }
}
