//! A sheet as SVG, and that same SVG as PNG.

use std::io::{self, Write};
use std::path::Path;

use image::codecs::png::PngEncoder;
use image::{ExtendedColorType, ImageEncoder};
use resvg::usvg::fontdb::Database;
use resvg::{tiny_skia, usvg};

use super::fonts::SystemFonts;
use super::markup::escaped;
use crate::drawing::{Pixel, Shape, Sheet, typeface};
use crate::files::io::{Error, Result, write_atomically};

/// Twice the sheet's own pixels stay sharp in print, up to this many along a side.
const LONGEST_SIDE: f32 = 8000.0;

pub(super) fn svg(sheet: &Sheet) -> String {
    let Pixel { x: width, y: height } = sheet.size;
    let shapes: String = sheet.shapes.iter().map(|shape| element(shape) + "\n").collect();
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"{}, Arial, sans-serif\" role=\"img\">\n<title>{}</title>\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#{}\"/>\n{shapes}</svg>\n",
        typeface::FAMILY,
        escaped(&sheet.title),
        sheet.palette.canvas.digits(),
    )
}

fn element(shape: &Shape) -> String {
    let path = |points: &[Pixel], width: f32, colour: String| {
        let points: Vec<String> = points.iter().map(|at| format!("{:.1},{:.1}", at.x, at.y)).collect();
        format!(
            "<polyline points=\"{}\" fill=\"none\" stroke=\"#{colour}\" stroke-width=\"{width:.1}\"/>",
            points.join(" ")
        )
    };
    let circle = |at: &Pixel, radius: f32| {
        format!("<circle cx=\"{:.1}\" cy=\"{:.1}\" r=\"{:.1}\"", at.x, at.y, radius.max(0.0))
    };
    match shape {
        Shape::Segment { ends, width, colour } => path(ends, *width, colour.digits()),
        Shape::Path { points, width, colour } => path(points, *width, colour.digits()),
        Shape::Disc { centre, radius, colour } => {
            format!("{} fill=\"#{}\"/>", circle(centre, *radius), colour.digits())
        }
        Shape::Pill { body: [from, to], radius, colour } if from == to => {
            element(&Shape::Disc { centre: *from, radius: *radius, colour: *colour })
        }
        Shape::Pill { body, radius, colour } => {
            path(body, radius.max(0.0) * 2.0, colour.digits()).replace("/>", " stroke-linecap=\"round\"/>")
        }
        Shape::Ring { centre, radius, width, colour } => {
            format!(
                "{} fill=\"none\" stroke=\"#{}\" stroke-width=\"{width:.1}\"/>",
                circle(centre, *radius),
                colour.digits()
            )
        }
        Shape::Wrapped { lines, size, bold, colour } => {
            let span = |(corner, text): &(Pixel, String)| {
                let baseline = corner.y + size * typeface::BASELINE;
                format!("<tspan x=\"{:.1}\" y=\"{baseline:.1}\">{}</tspan>", corner.x, escaped(text))
            };
            format!(
                "<text aria-label=\"{}\" xml:space=\"preserve\" font-size=\"{size:.1}\"{} fill=\"#{}\">{}</text>",
                escaped(&format!("{}{}", lines[0].1, lines[1].1)),
                if *bold { " font-weight=\"600\"" } else { "" },
                colour.digits(),
                lines.each_ref().map(span).concat(),
            )
        }
        Shape::Text { corner, angle, text, size, bold, colour } => format!(
            "<text transform=\"translate({:.1} {:.1}) rotate({:.0})\" y=\"{:.1}\" font-size=\"{size:.1}\"{} fill=\"#{}\">{}</text>",
            corner.x,
            corner.y,
            angle.to_degrees(),
            size * typeface::BASELINE,
            if *bold { " font-weight=\"600\"" } else { "" },
            colour.digits(),
            escaped(text),
        ),
    }
}

pub fn write_svg(path: &Path, sheet: &Sheet) -> Result<()> {
    write_atomically(path, |out| out.write_all(svg(sheet).as_bytes()))
}

/// Returns a remark if some letters could not be drawn.
pub fn write_png(path: &Path, sheet: &Sheet) -> Result<Option<String>> {
    let texts = sheet.shapes.iter().flat_map(Shape::texts);
    let (mut fonts, mut system) = (Database::new(), SystemFonts::default());
    for face in typeface::FACES {
        fonts.load_font_data(face.to_vec());
    }
    for face in system.faces_for(texts.flat_map(|text| text.chars()), false) {
        fonts.push_face_info(face);
    }
    let options = usvg::Options { fontdb: fonts.into(), ..usvg::Options::default() };
    let fail =
        |cause: &dyn std::fmt::Display| Error::new(path.display(), format_args!("cannot be drawn: {cause}"));
    let tree = usvg::Tree::from_str(&svg(sheet), &options).map_err(|error| fail(&error))?;
    let scale = (LONGEST_SIDE / sheet.size.x.max(sheet.size.y)).min(2.0);
    let [width, height] = [sheet.size.x, sheet.size.y].map(|side| (side * scale) as u32);
    let mut pixels = tiny_skia::Pixmap::new(width, height).ok_or_else(|| fail(&"it has no size"))?;
    resvg::render(&tree, tiny_skia::Transform::from_scale(scale, scale), &mut pixels.as_mut());
    write_atomically(path, |out| {
        PngEncoder::new(out)
            .write_image(pixels.data(), width, height, ExtendedColorType::Rgba8)
            .map_err(io::Error::other)
    })?;
    Ok(system.remark())
}
