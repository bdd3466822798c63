//! Pages as a PDF: shapes stay vectors, text stays text, and the glyphs in use are embedded.
//! It holds no date, so the same pages and fonts give the same bytes.

use std::io::Write;
use std::path::Path;

use krilla::Document;
use krilla::color::rgb;
use krilla::destination::XyzDestination;
use krilla::error::KrillaError;
use krilla::geom::{PathBuilder, Point, Transform};
use krilla::metadata::Metadata;
use krilla::outline::{Outline, OutlineNode};
use krilla::page::PageSettings;
use krilla::paint::{Fill, FillRule, LineJoin, Paint, Stroke};
use krilla::surface::Surface;
use rustc_hash::FxHashMap;

use super::fonts::SystemFonts;
use super::pdf_text::{FontFile, GlyphRun, Typesetter};
use crate::drawing::{Ink, Page, Pixel, Shape, typeface};
use crate::files::io::{Error, Result, write_atomically};
use crate::model::Colour;

/// How far along its tangents a cubic's handles lie to make a quarter of a circle of radius 1.
const HANDLE: f32 = 0.552_284_8;

/// Returns a remark if some letters could not be drawn.
pub fn write_pdf(path: &Path, title: &str, pages: &[Page<'_>]) -> Result<Option<String>> {
    let mut system = SystemFonts::default();
    let bytes = pdf(title, pages, &mut system)
        .map_err(|cause| Error::new(path.display(), format_args!("cannot be drawn: {cause}")))?;
    write_atomically(path, |out| out.write_all(&bytes))?;
    Ok(system.remark())
}

fn pdf(title: &str, pages: &[Page<'_>], system: &mut SystemFonts) -> Result<Vec<u8>, String> {
    let [regular, bold] = [false, true].map(|weight| {
        let has_weight = |shape: &&Shape| matches!(shape, Shape::Text { bold, .. } | Shape::Wrapped { bold, .. } if *bold == weight);
        let texts = pages.iter().flat_map(Page::shapes).filter(has_weight).flat_map(Shape::texts);
        FontFile::all_for(texts.flat_map(|text| text.chars()), weight, system)
    });
    let setters = [Typesetter::new(&regular, false)?, Typesetter::new(&bold, true)?];
    let mut painter = Painter { setters, known: FxHashMap::default() };
    let (mut document, mut outline) = (Document::new(), Outline::new());
    for (number, page) in pages.iter().enumerate() {
        let size = PageSettings::from_wh(page.size.x, page.size.y).ok_or("it has no size")?;
        let mut started = document.start_page_with(size);
        let mut surface = started.surface();
        for (origin, ink) in &page.inks {
            painter.ink(&mut surface, *origin, ink);
        }
        for (title, depth) in &page.bookmarks {
            let place = XyzDestination::new(number, Point::from_xy(0.0, *depth));
            outline.push_child(OutlineNode::new(title.clone(), place));
        }
    }
    if pages.iter().any(|page| !page.bookmarks.is_empty()) {
        document.set_outline(outline);
    }
    let creator = "Last Train Studio".to_string();
    document
        .set_metadata(Metadata::new().title(title.to_string()).creator(creator).language("en".to_string()));
    document.finish().map_err(|error| match error {
        KrillaError::Font(_, cause) => format!("a font cannot be embedded: {cause}"),
        _ => "it is more than a PDF can hold".to_string(),
    })
}

struct Painter<'a> {
    /// Regular, and then bold.
    setters: [Typesetter<'a>; 2],
    /// Posters repeat the same names thousands of times.
    known: FxHashMap<(&'a str, bool), Vec<GlyphRun>>,
}

impl<'a> Painter<'a> {
    fn ink(&mut self, surface: &mut Surface<'_>, origin: Pixel, ink: &'a Ink<'_>) {
        match *ink {
            Ink::Shape(ref shape) => self.shape(surface, origin, shape),
            Ink::Panel { corner, size, radius, colour } => {
                fill_with(surface, colour);
                draw(surface, rounded_box(origin + corner, size, radius));
            }
            Ink::Figure { corner, scale, sheet } => {
                let Some(edge) = rounded_box(Pixel::default(), sheet.size, 0.0).finish() else { return };
                let corner = origin + corner;
                surface.push_transform(&Transform::from_row(scale, 0.0, 0.0, scale, corner.x, corner.y));
                surface.push_clip_path(&edge, &FillRule::NonZero);
                fill_with(surface, sheet.palette.canvas);
                surface.draw_path(&edge);
                for shape in &sheet.shapes {
                    self.shape(surface, Pixel::default(), shape);
                }
                surface.pop();
                surface.pop();
            }
        }
    }

    fn shape(&mut self, surface: &mut Surface<'_>, origin: Pixel, shape: &'a Shape) {
        let circle = |centre: Pixel, radius: f32| {
            let half = Pixel::new(1.0, 1.0) * radius.max(0.0);
            rounded_box(origin + centre - half, half * 2.0, half.x)
        };
        match *shape {
            Shape::Segment { ref ends, width, colour } => {
                stroke_with(surface, width, colour);
                draw(surface, polyline(origin, ends));
            }
            Shape::Path { ref points, width, colour } => {
                stroke_with(surface, width, colour);
                draw(surface, polyline(origin, points));
            }
            Shape::Disc { centre, radius, colour } => {
                fill_with(surface, colour);
                draw(surface, circle(centre, radius));
            }
            Shape::Ring { centre, radius, width, colour } => {
                stroke_with(surface, width, colour);
                draw(surface, circle(centre, radius));
            }
            Shape::Pill { body: [from, to], radius, colour } => {
                let (along, start) = ((to - from).unit(), origin + from);
                let half = Pixel::new(1.0, 1.0) * radius.max(0.0);
                fill_with(surface, colour);
                surface.push_transform(&Transform::from_row(
                    along.x, along.y, -along.y, along.x, start.x, start.y,
                ));
                draw(
                    surface,
                    rounded_box(half * -1.0, half * 2.0 + Pixel::new((to - from).length(), 0.0), half.x),
                );
                surface.pop();
            }
            Shape::Text { corner, angle, ref text, size, bold, colour } => {
                fill_with(surface, colour);
                self.text(surface, origin + corner, angle, text, size, bold);
            }
            Shape::Wrapped { ref lines, size, bold, colour } => {
                fill_with(surface, colour);
                for (corner, text) in lines {
                    self.text(surface, origin + *corner, 0.0, text, size, bold);
                }
            }
        }
    }

    fn text(
        &mut self,
        surface: &mut Surface<'_>,
        corner: Pixel,
        angle: f32,
        text: &'a str,
        size: f32,
        bold: bool,
    ) {
        let (setter, (sin, cos)) = (&self.setters[usize::from(bold)], angle.sin_cos());
        surface.push_transform(&Transform::from_row(cos, sin, -sin, cos, corner.x, corner.y));
        let mut start = Point::from_xy(0.0, size * typeface::BASELINE);
        for run in self.known.entry((text, bold)).or_insert_with(|| setter.set(text)).iter() {
            surface.draw_glyphs(start, &run.glyphs, run.font.clone(), &run.text, size, false);
            start.x += run.width * size;
        }
        surface.pop();
    }
}

fn paint(Colour([red, green, blue]): Colour) -> Paint {
    rgb::Color::new(red, green, blue).into()
}

fn fill_with(surface: &mut Surface<'_>, colour: Colour) {
    surface.set_stroke(None);
    surface.set_fill(Some(Fill { paint: paint(colour), ..Fill::default() }));
}

fn stroke_with(surface: &mut Surface<'_>, width: f32, colour: Colour) {
    surface.set_fill(None);
    surface.set_stroke(Some(Stroke {
        paint: paint(colour),
        width,
        line_join: LineJoin::Round,
        ..Stroke::default()
    }));
}

/// A path of fewer than two points shows nothing.
fn draw(surface: &mut Surface<'_>, path: PathBuilder) {
    if let Some(path) = path.finish() {
        surface.draw_path(&path);
    }
}

fn polyline(origin: Pixel, points: &[Pixel]) -> PathBuilder {
    let mut path = PathBuilder::new();
    for (at, point) in points.iter().map(|&point| origin + point).enumerate() {
        if at == 0 { path.move_to(point.x, point.y) } else { path.line_to(point.x, point.y) }
    }
    path
}

fn rounded_box(corner: Pixel, size: Pixel, radius: f32) -> PathBuilder {
    let mut path = PathBuilder::new();
    let tips = [corner, corner + Pixel::new(size.x, 0.0), corner + size, corner + Pixel::new(0.0, size.y)];
    // Clockwise, starting up the left side.
    let mut arriving = Pixel::new(0.0, -1.0);
    path.move_to(corner.x, corner.y + radius);
    for tip in tips {
        let leaving = arriving.normal();
        let (from, to) = (tip - arriving * radius, tip + leaving * radius);
        let (first, second) = (from + arriving * (radius * HANDLE), to - leaving * (radius * HANDLE));
        path.line_to(from.x, from.y);
        path.cubic_to(first.x, first.y, second.x, second.y, to.x, to.y);
        arriving = leaving;
    }
    path.close();
    path
}
