//! The plot of redundancy against query time.

use anyhow::Result;
use plotters::prelude::*;
use std::path::Path;

pub struct Point {
    pub label: String,
    pub nanos: f64,
    pub redundancy: f64,
}

impl Point {
    fn at(&self) -> (f64, f64) {
        (self.nanos, self.redundancy)
    }

    /// Whether `other` lies where a label on the right of this point would.
    fn is_crowded_by(&self, other: &Self) -> bool {
        let level = (0.6..1.6).contains(&(other.redundancy / self.redundancy));
        level && self.nanos < other.nanos && other.nanos < 3.0 * self.nanos
    }
}

/// Blue and orange, which stay apart under each kind of colour blindness.
const OUR_COLOUR: RGBColor = RGBColor(0, 94, 162);
const PEER_COLOUR: RGBColor = RGBColor(190, 85, 0);

/// Writes an SVG file with logarithmic axes. The points of `curve` are joined.
pub fn draw(
    path: &Path,
    input: &str,
    curve: &[Point],
    layouts: &[Point],
    peers: &[Point],
) -> Result<()> {
    let axis = |value: fn(&Point) -> f64| {
        let values = || curve.iter().chain(layouts).chain(peers).map(value);
        (values().fold(f64::MAX, f64::min) / 2.0..values().fold(0.0, f64::max) * 2.5).log_scale()
    };
    let canvas = SVGBackend::new(path, (820, 540)).into_drawing_area();
    canvas.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&canvas)
        .caption(
            format!("contains on uniform keys, {input}; peers at their best flags"),
            ("sans-serif", 22),
        )
        .margin(16)
        .x_label_area_size(48)
        .y_label_area_size(76)
        .build_cartesian_2d(axis(|point| point.nanos), axis(|point| point.redundancy))?;
    let tick = |value: &f64| (*value as f32).to_string();
    chart
        .configure_mesh()
        .x_desc("ns a query")
        .y_desc("bits a key above the minimum")
        .x_label_formatter(&tick)
        .y_label_formatter(&tick)
        .label_style(("sans-serif", 16))
        .light_line_style(BLACK.mix(0.04))
        .bold_line_style(BLACK.mix(0.12))
        .draw()?;
    chart.draw_series(LineSeries::new(curve.iter().map(Point::at), OUR_COLOUR.stroke_width(2)))?;

    // The default layout lies left of the curve, so the layouts are labelled on that side, unless
    // another is there.
    let groups = [
        (curve, OUR_COLOUR, 3, true),
        (layouts, OUR_COLOUR, 6, false),
        (peers, PEER_COLOUR, 5, true),
    ];
    for (points, colour, radius, label_right) in groups {
        use plotters::style::text_anchor::{HPos, Pos, VPos};
        chart.draw_series(points.iter().map(|point| {
            let right = if label_right {
                !peers.iter().any(|peer| point.is_crowded_by(peer))
            } else {
                layouts.iter().any(|layout| layout.is_crowded_by(point))
            };
            let (side, offset) = if right { (HPos::Left, 10) } else { (HPos::Right, -10) };
            let style =
                ("sans-serif", 16).into_font().color(&colour).pos(Pos::new(side, VPos::Center));
            EmptyElement::at(point.at())
                + Circle::new((0, 0), radius, colour.filled())
                + Text::new(point.label.clone(), (offset, 0), style)
        }))?;
    }
    Ok(canvas.present()?)
}
