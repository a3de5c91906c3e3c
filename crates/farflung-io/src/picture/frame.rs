//! From a scene's coordinates to a box whose longer side is 1, with y downwards. Degrees are drawn to
//! scale at the middle latitude, and the map is cut at the widest empty range of longitudes.

use super::{Scene, Style};
use crate::system::System;
use common_core::internal::EARTH_RADIUS;

pub(super) struct Frame {
    /// On the globe, the longitude at which the map is cut.
    cut: Option<f64>,
    stretch: f64,
    corner: [f64; 2],
    side: f64,
    /// The width and the height, at most 1.
    pub(super) size: [f64; 2],
    /// The true length of 1, and its unit; `None` if lengths mean nothing.
    pub(super) scale: Option<(f64, &'static str)>,
}

impl Frame {
    pub(super) fn new(scene: &Scene) -> Self {
        let points = || {
            scene
                .layers
                .iter()
                .filter(|layer| layer.style != Style::Areas)
                .flat_map(|layer| layer.shapes.entries())
        };
        let cut = (scene.system == System::Degrees).then(|| {
            let mut used = [false; 360];
            points().for_each(|point| used[point[0].rem_euclid(360.0) as usize % 360] = true);
            let run =
                |start: usize| (0..360).take_while(|step| !used[(start + step) % 360]).count();
            (0..360)
                .max_by_key(|&start| run(start))
                .filter(|&start| run(start) > 0)
                .map_or(180.0, |start| start as f64 + run(start) as f64 / 2.0)
        });
        let mut frame =
            Self { cut, stretch: 1.0, corner: [0.0; 2], side: 1.0, size: [1.0; 2], scale: None };
        let (mut low, mut high) = ([f64::INFINITY; 2], [f64::NEG_INFINITY; 2]);
        for point in points().map(|&point| frame.place(point)) {
            (low, high) = (
                [0, 1].map(|axis| low[axis].min(point[axis])),
                [0, 1].map(|axis| high[axis].max(point[axis])),
            );
        }
        frame.stretch = cut.map_or(1.0, |_| low[1].midpoint(high[1]).to_radians().cos().max(0.05));
        let extent = [(high[0] - low[0]) * frame.stretch, high[1] - low[1]];
        frame.side = Some(extent[0].max(extent[1])).filter(|&side| side > 0.0).unwrap_or(1.0);
        (frame.corner, frame.size) = (low, extent.map(|length| (length / frame.side).max(0.0)));
        frame.scale = scene
            .unit
            .map(|unit| (frame.side * cut.map_or(1.0, |_| EARTH_RADIUS.to_radians()), unit.name));
        frame
    }

    fn place(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let x = self.cut.map_or(x, |cut| (x - cut).rem_euclid(360.0));
        [(x - self.corner[0]) * self.stretch / self.side, (-y - self.corner[1]) / self.side]
    }

    /// A shape stays in one piece where it crosses the cut.
    pub(super) fn shape(&self, points: &[[f64; 2]]) -> Vec<[f64; 2]> {
        let (mut placed, turn): (Vec<[f64; 2]>, _) = (
            points.iter().map(|&point| self.place(point)).collect(),
            360.0 * self.stretch / self.side,
        );
        for at in (1..placed.len()).filter(|_| self.cut.is_some()) {
            placed[at][0] -= turn * ((placed[at][0] - placed[at - 1][0]) / turn).round();
        }
        placed
    }
}
