//! Gas against holders, as an SVG with the median on the left and the worst call on the right.

use crate::{
    fungible,
    measure::{Figures, Row},
    peers,
};
use anyhow::Result;
use gearkit_workflow::with_commas;
use std::fmt::Write;

const SERIES: [(&str, &str, &str); 4] = [
    (fungible::TRANSFER, "Gearkit", "#0072b2"),
    (peers::FLOOR, peers::FLOOR, "#777777"),
    (peers::HASHBROWN, peers::HASHBROWN, "#d55e00"),
    (peers::SAILS, peers::SAILS, "#009e73"),
];
const WIDTH: f64 = 330.0;
const HEIGHT: f64 = 240.0;

struct Panel {
    title: &'static str,
    left: f64,
    gas: fn(Figures) -> u64,
    /// In millions, from the bottom of the axis to its top.
    ticks: &'static [u64],
    scale: fn(f64) -> f64,
}

const PANELS: [Panel; 2] = [
    Panel {
        title: "Median transfer, millions of gas",
        left: 60.0,
        gas: |gas| gas.median,
        ticks: &[0, 500, 1_000, 1_500, 2_000],
        scale: |gas| gas,
    },
    Panel {
        title: "Worst transfer so far, log scale",
        left: 490.0,
        gas: |gas| gas.worst,
        ticks: &[300, 1_000, 10_000, 100_000, 300_000],
        scale: f64::log10,
    },
];

pub fn draw(rows: &[Row]) -> Result<String> {
    let mut svg = String::from(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 860 360' font-family='sans-serif' font-size='12'>\n\
         <title>Gas of a transfer against the number of holders</title>\n<rect width='860' height='360' fill='white'/>\n",
    );
    for panel in &PANELS {
        writeln!(svg, "<g transform='translate({} 40)'>", panel.left)?;
        panel.draw(rows, &mut svg)?;
        svg += "</g>\n";
    }
    for ((_, label, colour), x) in SERIES.into_iter().zip([60, 170, 410, 600]) {
        writeln!(
            svg,
            "<rect x='{x}' y='336' width='14' height='4' fill='{colour}'/><text x='{}' y='342'>{label}</text>",
            x + 20
        )?;
    }
    Ok(svg + "</svg>\n")
}

impl Panel {
    fn x(holders: u64) -> f64 {
        ((holders as f64).log10() - 3.0) / 3.0 * WIDTH
    }

    fn y(&self, millions: f64) -> f64 {
        let [bottom, top] =
            [0, self.ticks.len() - 1].map(|end| (self.scale)(self.ticks[end] as f64));
        HEIGHT * (top - (self.scale)(millions)) / (top - bottom)
    }

    fn draw(&self, rows: &[Row], svg: &mut String) -> Result<()> {
        writeln!(svg, "<text y='-16' font-size='14' font-weight='bold'>{}</text>", self.title)?;
        for &tick in self.ticks {
            let y = self.y(tick as f64);
            writeln!(
                svg,
                "<path d='M0 {y:.1}h{WIDTH}' stroke='#ddd'/><text x='-8' y='{:.1}' text-anchor='end'>{}</text>",
                y + 4.0,
                with_commas(tick)
            )?;
        }
        for holders in [1_000, 10_000, 100_000, 1_000_000] {
            writeln!(
                svg,
                "<text x='{:.0}' y='258' text-anchor='middle'>{}</text>",
                Self::x(holders),
                with_commas(holders)
            )?;
        }
        writeln!(svg, "<text x='{}' y='276' text-anchor='middle'>holders</text>", WIDTH / 2.0)?;
        for (call, _, colour) in SERIES {
            let point = |row: &Row| {
                format!(
                    "{:.1},{:.1}",
                    Self::x(row.size),
                    self.y((self.gas)(row.figures) as f64 / 1e6)
                )
            };
            let points: Vec<_> = rows.iter().filter(|row| row.call == call).map(point).collect();
            writeln!(
                svg,
                "<polyline points='{}' fill='none' stroke='{colour}' stroke-width='2.5'/>",
                points.join(" ")
            )?;
        }
        Ok(())
    }
}
