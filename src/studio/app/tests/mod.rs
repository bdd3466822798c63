//! The studio as a planner uses it: through the pointer and the keys, judged by the text on screen.

mod comparing;
mod dragging;
mod editing;
mod explaining;
mod exporting;
mod following;
mod importing;
mod journeys;
mod locks;
mod mapping;
mod other_trains;
mod planning;
mod ranking;
mod review;
mod risk;
mod running_later;
mod safety;
mod service;
mod staleness;
mod starting;
mod touring;
mod transfers;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration as WallTime, Instant};

use egui::{Event, Key, Modifiers, PointerButton, Pos2, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};

use super::launch::Launch;
use super::studio::Studio;
use crate::drawing::{Camera, Pixel};
use crate::files::{OpenOptions, Source, open_project};
use crate::model::{Duration, Plan, StationFinder};
use crate::planner::Planner;
use crate::project::Project;
use crate::studio::command::{Action, Command, Export, FileAction, FileCommand};

/// It runs for 20 minutes from 23:21.
const TRAIN: &str = "Drag Line 1 to Station 4 (23:21 from Station 1)";

/// Writes a feed with much to guess, and returns its folder.
///
/// ```text
/// West -R- Elm -R- East     S has its own stop called Elm, 110 m off. Mill, on T, is 220 m from North,
///          Elm -S- North    and Dock 440 m from East. B is a bus, and one row of stop_times.txt is of no trip.
/// ```
fn rough_feed(folder: &Path) -> PathBuf {
    let feed = folder.join("riverton");
    std::fs::create_dir(&feed).unwrap();
    for (name, text) in [
        (
            "stops.txt",
            "stop_id,stop_name,stop_lat,stop_lon\nw,West,10,9.9\np,Elm,10,10\ne,East,10,10.1\nq,Elm,10.001,10\n\
             n,North,10.1,10\nm,Mill,10.102,10\nd,Dock,10.004,10.1",
        ),
        ("routes.txt", "route_id,route_short_name,route_type\nR,R,1\nS,S,1\nT,T,1\nB,B,3"),
        ("calendar_dates.txt", "service_id,date,exception_type\nday,20260916,1\nday,20260919,1"),
        ("trips.txt", "route_id,service_id,trip_id\nR,day,r\nS,day,s\nT,day,t\nB,day,b"),
        (
            "stop_times.txt",
            "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n\
             r,23:00:00,23:00:00,w,1\nr,23:10:00,23:10:00,p,2\nr,23:20:00,23:20:00,e,3\n\
             s,23:08:00,23:08:00,q,1\ns,23:20:00,23:20:00,n,2\nt,23:40:00,23:40:00,m,1\nt,23:55:00,23:55:00,d,2\n\
             b,22:00:00,22:00:00,w,1\nb,22:30:00,22:30:00,n,2\nghost,23:00:00,23:00:00,w,1",
        ),
    ] {
        std::fs::write(feed.join(name), text).unwrap();
    }
    feed
}

struct User(Harness<'static, Studio>);

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

impl User {
    fn at(sample: &str) -> Self {
        Self::opening(Source::Sample(sample.to_string()))
    }

    fn opening(source: Source) -> Self {
        let studio = Studio::new(
            open_project(&source, &OpenOptions::default()).unwrap(),
            source,
            OpenOptions::default(),
            0,
        );
        Self::before(studio)
    }

    /// As the program starts: on the start screen, unless a source is named.
    fn launching(source: Option<Source>, folder: &Path) -> Self {
        let (is_asked_for, options) = (source.is_some(), OpenOptions::default());
        let source = source.unwrap_or(Source::Sample("four-lines".to_string()));
        let planner = Planner::open_with(&source, &options).unwrap();
        Self::before(
            Launch { planner, source, options, seed: 0, is_asked_for, tables: None }
                .into_studio(Some(folder)),
        )
    }

    fn before(studio: Studio) -> Self {
        // Chinese names need the system's fonts, which tests do not load.
        let builder =
            Harness::builder().with_size(vec2(1280.0, 720.0)).with_step_dt(0.05).allow_missing_glyphs();
        let mut user = Self(builder.build_ui_state(|ui, studio: &mut Studio| studio.show(ui), studio));
        user.settle();
        user
    }

    fn settle(&mut self) {
        self.0.run_steps(3);
    }

    fn plan(&self) -> Plan {
        self.0.state().document.project.plan.clone()
    }

    fn shifts(&self) -> Vec<Duration> {
        self.plan().iter().map(|(_, retiming)| retiming.shift).collect()
    }

    fn sees(&self, text: &str) -> bool {
        self.0.query_all_by_label_contains(text).next().is_some()
    }

    /// Lets background work run until the text is on screen.
    #[track_caller]
    fn wait_for(&mut self, text: &str) {
        self.wait_until(|user| user.sees(text));
    }

    #[track_caller]
    fn wait_until(&mut self, holds: impl Fn(&Self) -> bool) {
        let started = Instant::now();
        while !holds(self) {
            assert!(
                started.elapsed() < WallTime::from_secs(120),
                "it never appeared in {:#?}",
                self.0.root()
            );
            std::thread::sleep(WallTime::from_millis(5));
            self.0.step();
        }
        self.settle();
    }

    /// Until each Fix on screen has its figures, or its reason.
    fn wait_for_fixes(&mut self) {
        self.wait_until(|user| {
            user.0.query_all_by_label_contains("Working out its Fix").all(|node| node.rect().top() > 400.0)
        });
    }

    /// As a view would, with no frame in between.
    fn send(&mut self, command: impl Into<Command>) {
        let ctx = self.0.ctx.clone();
        let studio = self.0.state_mut();
        studio.apply_all(&ctx, vec![command.into()]);
        studio.document.close_step();
    }

    fn click(&mut self, label: &str) {
        self.0.get_by_label(label).click();
        self.settle();
    }

    fn key(&mut self, modifiers: Modifiers, key: Key) {
        self.0.key_press_modifiers(modifiers, key);
        self.settle();
    }

    fn button(&mut self, pos: Pos2, button: PointerButton, pressed: bool) {
        self.0.event(Event::PointerMoved(pos));
        self.0.event(Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE });
        self.settle();
    }

    fn click_at(&mut self, pos: Pos2, button: PointerButton) {
        for pressed in [true, false] {
            self.button(pos, button, pressed);
        }
    }

    /// Picks the train up and moves it, leaving the button down. Returns where the pointer is.
    fn drag_train(&mut self, minutes: f32) -> Pos2 {
        let bar = self.0.get_by_label(TRAIN).rect().shrink2(vec2(4.0, 0.0));
        let by = vec2(bar.width() / 20.0 * minutes, 0.0);
        self.button(bar.center(), PointerButton::Primary, true);
        for share in [0.5, 1.0] {
            self.0.hover_at(bar.center() + by * share);
            self.settle();
        }
        bar.center() + by
    }

    fn drop_train(&mut self, minutes: f32) {
        let pointer = self.drag_train(minutes);
        self.button(pointer, PointerButton::Primary, false);
    }

    fn drop_file(&mut self, path: PathBuf) {
        self.0.input_mut().dropped_files.push(Arc::new(Dropped(path)));
        self.settle();
    }

    /// Stands in for the system's file dialog.
    fn choose_file(&mut self, action: FileAction, path: PathBuf) {
        let ctx = self.0.ctx.clone();
        self.0.state_mut().apply(&ctx, FileCommand::WithFile(action, path).into());
    }

    /// Clicks the first thing with this name, and replaces its text.
    fn type_into(&mut self, label: &str, text: &str) {
        let is_field = |node: &egui_kittest::Node<'_>| node.accesskit_node().role() != egui::Role::Label;
        self.0.query_all_by_label(label).find(is_field).unwrap().click();
        self.settle();
        self.key(Modifiers::COMMAND, Key::A);
        self.type_line(text);
    }

    fn type_line(&mut self, text: &str) {
        self.0.event(Event::Text(text.to_string()));
        self.settle();
        self.key(Modifiers::NONE, Key::Enter);
    }

    fn click_first(&mut self, text: &str) {
        self.0.query_all_by_label_contains(text).next().unwrap().click();
        self.settle();
    }

    /// Through the command palette.
    fn ask(&mut self, words: &str) {
        self.key(Modifiers::COMMAND, Key::K);
        self.type_line(words);
    }

    fn project(&self) -> Project {
        self.0.state().document.project.clone()
    }

    /// Checks that there was something to undo, and that undo gives the project back exactly.
    #[track_caller]
    fn undo_to(&mut self, before: &Project, steps: usize) {
        for _ in 0..steps {
            assert!(!self.project().is_same_work(before));
            self.key(Modifiers::COMMAND, Key::Z);
        }
        assert!(self.project().is_same_work(before));
    }

    fn station(&self, name: &str) -> Pos2 {
        let (map, document) = (self.0.get_by_label("Network map").rect(), &self.0.state().document);
        let place = document.layout.places[StationFinder::new(document.network()).find(name).unwrap()];
        let pixel =
            Camera::fitting(&document.layout, Pixel::new(map.width(), map.height())).screen_from_world(place);
        map.min + vec2(pixel.x, pixel.y)
    }
}
