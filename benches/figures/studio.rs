//! The cost of a frame in each view, on Beijing.

use std::hint::black_box;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use egui::{Event, Modifiers, PointerButton, Pos2, RawInput, Rect, vec2};
use lasttrain::internals::*;

use super::{Result, open, random_plans, source, time};

/// The whole frame on the CPU: input, every figure, layout and tessellation.
pub fn studio() -> Result {
    let views: [&[&str]; 12] = [
        &["Map"],
        &["Diagram"],
        &["Connections"],
        &["Connections", "All connections"],
        &["Access"],
        &["Access", "Heat map"],
        &["Access", "Table"],
        &["Access", "Table", "All pairs"],
        &["Optimize"],
        &["Risk"],
        &["Plans"],
        &["Plans", "On the map"],
    ];
    let runs =
        [false, true].into_iter().flat_map(|solves| views.map(|clicks| (Some("beijing-56"), clicks, solves)));
    let without_timeline: [&[&str]; 3] = [&["Network"], &["Journeys"], &["Transfers"]];
    let others = [false, true]
        .into_iter()
        .flat_map(|solves| without_timeline.map(|clicks| (Some("beijing-56"), clicks, solves)));
    let network = open(None)?.network;
    let schematic = Arc::new(Schematic::new(&network, &Tracks::new(&network), &AtomicBool::new(false)));
    let with_map = runs.chain(others).chain([(None, views[0], false)]).map(|run| (run, true));
    for ((case, clicks, solves), has_map) in with_map.chain([((Some("beijing-56"), views[0], false), false)])
    {
        let mut project = open(case)?;
        project.schematic = has_map.then(|| Arc::clone(&schematic));
        project.rules.max_gap_increase = Some(Rules::USUAL_GAP_INCREASE);
        let shifted = random_plans(&project.rules).swap_remove(0);
        project.plan =
            Limits::new(&project.network, &project.rules).with_followers(&project.network, shifted);
        let (ctx, mut studio) =
            (egui::Context::default(), Studio::new(project, source(), OpenOptions::default(), 0));
        let mut frame = |events: Vec<Event>| {
            let input = RawInput {
                screen_rect: Some(Rect::from_min_size(Pos2::ZERO, vec2(1920.0, 1080.0))),
                events,
                ..RawInput::default()
            };
            let mut output = ctx.run_ui(input, |ui| studio.show(ui));
            output.textures_delta.clear();
            black_box(ctx.tessellate(output.shapes, output.pixels_per_point));
            output.platform_output.accesskit_update
        };
        let button = |pos, pressed| Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        };
        // The top left corner of the highest thing whose name fits, and a little way into it.
        let find = |frame: &mut dyn FnMut(Vec<Event>) -> Option<egui::accesskit::TreeUpdate>,
                    fits: &dyn Fn(&str) -> bool| {
            ctx.enable_accesskit();
            let nodes = (0..4).filter_map(|_| frame(Vec::new())).last().ok_or("no accessibility tree")?.nodes;
            ctx.disable_accesskit();
            let places = nodes
                .iter()
                .filter(|(_, node)| node.label().is_some_and(fits))
                .filter_map(|(_, node)| node.bounds());
            let place = places.min_by(|a, b| a.y0.total_cmp(&b.y0)).ok_or("nothing has that name")?;
            Ok::<_, &str>(Pos2::new(place.x0 as f32 + 20.0, place.y0 as f32 + 10.0))
        };
        for &name in ["Optimize", "Run the optimiser"].iter().filter(|_| solves).chain(clicks) {
            let pos = find(&mut frame, &|label| label == name)?;
            frame(vec![Event::PointerMoved(pos), button(pos, true), button(pos, false)]);
        }
        let dragged = match clicks {
            ["Network"] | ["Journeys"] => "Network map",
            ["Transfers"] => "Offset of ",
            _ => "Drag ",
        };
        // The offsets are worked out in the background.
        let mut looks = (0..1000).map(|_| find(&mut frame, &|label| label.starts_with(dragged)));
        let grip = looks.find_map(|grip| grip.ok()).ok_or("there is nothing to drag")?;
        frame(vec![Event::PointerMoved(grip)]);
        frame(vec![button(grip, true)]);
        // Each move is more than a step long, so every frame has a new plan to assess.
        let mut drag =
            |run: usize| frame(vec![Event::PointerMoved(grip + vec2(12.0 * (1 + run % 5) as f32, 0.0))]);
        let (demand, solver) =
            (if case.is_some() { "" } else { ", every pair" }, if solves { ", solver running" } else { "" });
        // Few enough frames that the layout outlasts them.
        let (layout, frames) = if has_map { ("", 300) } else { (", layout running", 100) };
        time(&format!("A frame of a drag: {}{demand}{solver}{layout}", clicks.join(", ")), frames, &mut drag);
        if ctx.dragged_id().is_none() {
            return Err("nothing was being dragged".into());
        }
    }
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next()?.parse::<f64>().ok());
    if let Some(kibibytes) = &peak {
        println!("{:66} {:>6.0} MB", "Peak memory of this process", kibibytes * 1.024e-3);
    }
    Ok(())
}
