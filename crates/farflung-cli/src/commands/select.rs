use super::{Answer, Command, Inputs, items_at, rows_of};
use crate::record::Record;
use crate::{length, summary};
use common_core::{Budget, Distances};
use dispersion_metric::{Dispersion, Method};
use farflung_io::data::METRICS;
use farflung_io::error::Result;
use farflung_io::read::{self, Role};
use farflung_io::table::Table;
use farflung_io::write;
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};

/// The flags of `select`.
#[derive(clap::Args, Serialize, Deserialize, Default)]
#[serde(default)]
pub struct Select {
    /// Points, fingerprints, distances or a network; - reads standard input
    items: PathBuf,
    /// How many to choose
    #[arg(short)]
    k: usize,
    /// What to maximise over the chosen items [default: max-min]
    #[arg(long, value_name = "NAME", value_parser = ["max-min", "remote-edge"])]
    objective: Option<String>,
    /// How distance is measured [default: follows the file]
    #[arg(long, value_name = "NAME", value_parser = METRICS.to_vec())]
    metric: Option<String>,
    /// ITEMS is a square table of distances
    #[arg(long)]
    matrix: bool,
    /// The first pick of the greedy method, counting rows from 0 [default: 0]
    #[arg(long, value_name = "I")]
    start: Option<usize>,
    /// Items that are already chosen; they count towards K
    #[arg(long, value_name = "I,J,...", value_delimiter = ',')]
    fixed: Vec<usize>,
    /// The algorithm [default: auto]
    #[arg(long, value_name = "NAME", value_parser = Method::NAMES.to_vec())]
    method: Option<String>,
}

impl Select {
    fn problem<'a>(&self, inputs: &Inputs, items: &'a dyn Distances) -> Result<Dispersion<'a>> {
        let mut problem =
            Dispersion::new(items, self.k).fixed(&items_at(&inputs.first, &self.fixed)?);
        if let Some(start) = self.start {
            problem = problem.start(inputs.first.item_at(start)?);
        }
        Ok(problem.method(self.method.as_deref().unwrap_or("auto").parse()?))
    }
}

impl Command for Select {
    const NAME: &'static str = "select";

    fn files(&self) -> [Option<(&Path, read::Options)>; 3] {
        let role = if self.matrix { Role::Matrix } else { Role::Items };
        [
            Some((
                &self.items,
                read::Options { role, metric: self.metric.clone(), ..Default::default() },
            )),
            None,
            None,
        ]
    }

    fn solve(&self, inputs: &Inputs, budget: &Budget) -> Result<Answer> {
        let (data, metric) = (&inputs.first, self.metric.as_deref());
        let items = data.oracle(metric)?;
        let solution =
            self.problem(inputs, &*items)?.solve(budget).map_err(|error| data.explain(error))?;
        let record = Record {
            selected: Some(rows_of(data, solution.selected())),
            radii: solution.radii().map(|radii| {
                radii.iter().map(|&radius| radius.is_finite().then_some(radius)).collect()
            }),
            ..Record::new(Self::NAME, &solution)
        };
        let lines = vec![
            ("distance", data.metric_name(metric).into()),
            ("selected", summary::items(data, solution.selected())),
        ];
        Ok(Answer {
            record,
            quantity: "spacing",
            unit: length::unit_of(data, metric).name,
            lines,
            ..Answer::default()
        })
    }

    fn verify(&self, inputs: &Inputs, saved: &Record) -> Result<f64> {
        let items = inputs.first.oracle(self.metric.as_deref())?;
        Ok(self.problem(inputs, &*items)?.verify(&items_at(&inputs.first, saved.selected()?)?)?)
    }

    fn export(&self, inputs: &Inputs, answer: &Answer) -> Result<Table> {
        Ok(write::chosen_rows(&inputs.first, &items_at(&inputs.first, answer.record.selected()?)?))
    }
}
