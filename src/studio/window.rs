//! Opens the native window.

use super::Studio;
use crate::files::{OpenOptions, Project, Source};

const ICON: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/icon.rgba"));

/// Windows and macOS always have a display.
pub fn has_display() -> bool {
    let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    cfg!(any(windows, target_os = "macos"))
        || ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set)
}

/// Returns when the window closes, or with the reason why it could not open.
pub fn open_window(project: Project, source: Source, options: OpenOptions, seed: u64) -> Result<(), String> {
    let side = (ICON.len() as u32 / 4).isqrt();
    let viewport = egui::ViewportBuilder::default()
        .with_title("Last Train Studio")
        .with_app_id("lasttrain")
        .with_icon(egui::IconData { rgba: ICON.to_vec(), width: side, height: side })
        .with_inner_size([1440.0, 900.0])
        .with_min_inner_size([1000.0, 600.0]);
    let native = eframe::NativeOptions { viewport, ..Default::default() };
    let create = |_: &eframe::CreationContext<'_>| {
        Ok(Box::new(Studio::new(project, source, options, seed)) as Box<dyn eframe::App>)
    };
    // The window library panics when a system library is missing, and its message names it.
    let ran = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
        eframe::run_native("lasttrain", native, Box::new(create))
    }));
    ran.map_err(|_| "see the message above".to_string())?.map_err(|error| error.to_string())
}

impl eframe::App for Studio {
    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }
}
