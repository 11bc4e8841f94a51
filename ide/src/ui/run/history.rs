//! Moving a program through its history.

use solide_debugger::{Command, Motion, Timeline};

use super::{Runner, State};
use crate::ui::app::App;

impl Runner {
    /// Where the program stands, if it has a history. An image has none.
    pub fn timeline(&self) -> Option<Timeline> {
        self.run.as_ref().filter(|run| run.image.is_none())?;
        Some(self.inspection()?.timeline)
    }

    pub fn is_in_the_past(&self) -> bool {
        self.timeline().is_some_and(|timeline| timeline.is_past)
    }

    /// Whether it is busy with a way back.
    pub fn is_seeking(&self) -> bool {
        self.run
            .as_ref()
            .is_some_and(|run| run.is_seeking && run.state == State::Evaluating)
    }

    /// A key that is pressed before a short step has been reported counts too.
    pub fn can_go_back(&self) -> bool {
        self.run.as_ref().is_some_and(|run| {
            run.image.is_none()
                && matches!(run.state, State::Paused | State::Stepping | State::Ended)
        })
    }
}

impl App {
    /// Goes back by the mirror of a motion.
    pub fn reverse(&mut self, motion: Motion) {
        self.depart(Command::Reverse(motion));
    }

    /// Goes to the last step at or before a time of the timeline.
    pub fn go_to_time(&mut self, time: u64) {
        if self.runner.can_go_back() {
            self.depart(Command::GoTo(time));
        }
    }

    /// Moves along the timeline by so many twentieths.
    pub fn slide(&mut self, twentieths: i64) {
        let Some((timeline, run)) = self.runner.timeline().zip(self.runner.run.as_ref()) else {
            return;
        };
        let stride = timeline
            .end
            .saturating_sub(timeline.start)
            .div_ceil(20)
            .max(1) as i64;
        // A step may be longer than a stride, so strides count from where the last one aimed.
        let from = run
            .aim
            .unwrap_or(timeline.now)
            .min(timeline.end)
            .max(timeline.start);
        let time = from.saturating_add_signed(stride * twentieths);
        self.go_to_time(if time < timeline.start { 0 } else { time });
    }
}
