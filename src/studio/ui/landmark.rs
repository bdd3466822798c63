//! The parts of the window that the tour points at. Each says where it is as it is drawn.

use egui::{Context, Id, Rect, Ui};

#[derive(Clone, Copy, Debug, Hash, PartialEq)]
pub enum Landmark {
    View,
    Timeline,
    /// By its title.
    Menu(&'static str),
    /// Of whichever solver the view on show runs.
    RunButton,
    ApplyButton,
}

impl Landmark {
    pub fn mark(self, ui: &Ui, rect: Rect) {
        let pass = ui.ctx().cumulative_pass_nr();
        ui.data_mut(|data| data.insert_temp(Id::unique(self), (pass, rect)));
    }

    /// `None` unless it has been drawn in this frame.
    pub fn rect(self, ctx: &Context) -> Option<Rect> {
        let (pass, rect) = ctx.data(|data| data.get_temp::<(u64, Rect)>(Id::unique(self)))?;
        (pass == ctx.cumulative_pass_nr()).then_some(rect)
    }
}
