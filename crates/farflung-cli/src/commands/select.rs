use super::{Answer, Command, Inputs, items_at, on_network, rows_of};
use crate::record::Record;
use crate::{length, summary};
use common_core::{Budget, Distances, ShortestPaths};
use dispersion_metric::{Dispersion, Method};
use farflung_io::data::METRICS;
use farflung_io::error::Result;
use farflung_io::read::{self, Role};
use farflung_io::write;
use farflung_io::write::Export;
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
    /// Measure along this network; the items are moved to its nearest edges
    #[arg(long, value_name = "FILE", conflicts_with_all = ["matrix", "metric"])]
    network: Option<PathBuf>,
    /// Refuse an item that is farther than this from the network
    #[arg(long, value_name = "D", requires = "network")]
    max_snap: Option<String>,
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
    fn oracle<'a>(
        &self,
        inputs: &'a Inputs,
        answer: &mut Answer,
    ) -> Result<Box<dyn Distances + 'a>> {
        let Some(network) = &inputs.network else {
            return inputs.first.oracle(self.metric.as_deref());
        };
        let locations = on_network::snap(network, &inputs.first, self.max_snap.as_deref(), answer)?;
        Ok(Box::new(ShortestPaths::between_locations(&network.roads()?.network, &locations)?))
    }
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
        let role = if self.matrix {
            Role::Matrix
        } else if self.network.is_some() {
            Role::Places
        } else {
            Role::Items
        };
        let network = self
            .network
            .as_deref()
            .map(|path| (path, read::Options { role: Role::Network, ..Default::default() }));
        [
            Some((
                &self.items,
                read::Options { role, metric: self.metric.clone(), ..Default::default() },
            )),
            None,
            network,
        ]
    }

    fn solve(&self, inputs: &Inputs, budget: &Budget) -> Result<Answer> {
        let (data, measured, metric) = (
            &inputs.first,
            inputs.network.as_ref().unwrap_or(&inputs.first),
            self.metric.as_deref(),
        );
        let mut answer = Answer {
            quantity: "spacing",
            unit: length::unit_of(measured, metric).name.into(),
            ..Answer::default()
        };
        let items = self.oracle(inputs, &mut answer)?;
        let solution =
            self.problem(inputs, &*items)?.solve(budget).map_err(|error| data.explain(error))?;
        answer.record = Record {
            selected: Some(rows_of(data, solution.selected())),
            radii: solution.radii().map(|radii| {
                radii.iter().map(|&radius| radius.is_finite().then_some(radius)).collect()
            }),
            largest_snap: answer.record.largest_snap,
            ..Record::new(Self::NAME, &solution)
        };
        answer.lines.extend([
            ("distance", measured.metric_name(metric).into()),
            ("selected", summary::items(data, solution.selected())),
        ]);
        Ok(answer)
    }

    fn verify(&self, inputs: &Inputs, saved: &Record) -> Result<f64> {
        let items = self.oracle(inputs, &mut Answer::default())?;
        Ok(self.problem(inputs, &*items)?.verify(&items_at(&inputs.first, saved.selected()?)?)?)
    }

    fn export(&self, inputs: &Inputs, answer: &Answer) -> Result<Export> {
        Ok(write::chosen_rows(&inputs.first, &items_at(&inputs.first, answer.record.selected()?)?))
    }
}
