//! All that the console has been told, from which it shows a run as of any of its moments.

use std::collections::VecDeque;

use solide_debugger::Timeline;

use super::scrollback::Scrollback;
use crate::ui::actions::Voice;

#[derive(Default)]
pub struct Transcript {
    /// What of it has happened by the present moment.
    pub shown: Scrollback,
    pieces: VecDeque<(Voice, String)>,
    size: usize,
    ahead: Ahead,
}

/// What lies after the present moment, counted from the end.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Ahead {
    bytes: usize,
    echoes: usize,
}

impl Transcript {
    const MOST_BYTES: usize = 32 << 20;
    /// What a piece takes besides its text.
    const OVERHEAD: usize = 64;

    /// Adds output or an echo as it is, and any other text as lines of their own.
    pub fn add(&mut self, voice: Voice, text: String) {
        // Only the latest moment has new output or input.
        if matches!(voice, Voice::Program | Voice::Echo) {
            self.hide(Ahead::default());
        }
        write(&mut self.shown, voice, &text);
        self.size += text.len() + Self::OVERHEAD;
        self.pieces.push_back((voice, text));
        while let Some((_, oldest)) = self
            .pieces
            .pop_front_if(|(_, oldest)| self.size - oldest.len() > Self::MOST_BYTES)
        {
            self.size -= oldest.len() + Self::OVERHEAD;
        }
    }

    /// Shows what has happened by the timeline's present.
    pub fn follow(&mut self, timeline: &Timeline) {
        let unread = if timeline.is_past {
            timeline.input_waiting
        } else {
            0
        };
        self.hide(Ahead {
            bytes: timeline.output_ahead as usize,
            echoes: timeline.input_ahead + unread,
        });
    }

    /// Drops the last bytes of output and what was said after them. Input stays, to be read again.
    pub fn retract(&mut self, bytes: u64) {
        if let Some((index, kept)) = self.cut(bytes as usize) {
            let later = self.pieces.split_off(index + 1);
            self.pieces[index].1.truncate(kept);
            self.pieces
                .extend(later.into_iter().filter(|(voice, _)| *voice == Voice::Echo));
        }
        self.ahead.bytes = 0;
        self.rebuild();
    }

    /// Drops what the IDE has said of the moment that the program leaves, such as its end.
    pub fn forget_last_words(&mut self) {
        let is_history = |(voice, _): &(Voice, String)| {
            matches!(voice, Voice::Program | Voice::Echo | Voice::Log)
        };
        let kept = self
            .pieces
            .iter()
            .rposition(is_history)
            .map_or(0, |last| last + 1);
        if kept < self.pieces.len() {
            self.pieces.truncate(kept);
            self.rebuild();
        }
    }

    fn hide(&mut self, ahead: Ahead) {
        if std::mem::replace(&mut self.ahead, ahead) != ahead {
            self.rebuild();
        }
    }

    /// The piece in which the last `bytes` of output begin, and how much of it lies before them.
    fn cut(&self, mut bytes: usize) -> Option<(usize, usize)> {
        let mut cut = None;
        for (index, (voice, text)) in self.pieces.iter().enumerate().rev() {
            if bytes > 0 && *voice == Voice::Program {
                cut = Some((
                    index,
                    text.floor_char_boundary(text.len().saturating_sub(bytes)),
                ));
                bytes = bytes.saturating_sub(text.len());
            }
        }
        cut
    }

    fn rebuild(&mut self) {
        let (last, kept) = self.cut(self.ahead.bytes).unwrap_or((usize::MAX, 0));
        let echoes = self
            .pieces
            .iter()
            .filter(|(voice, _)| *voice == Voice::Echo)
            .count();
        let mut echoes = 0..echoes.saturating_sub(self.ahead.echoes);
        self.shown = Scrollback::default();
        self.size = 0;
        for (index, (voice, text)) in self.pieces.iter().enumerate() {
            self.size += text.len() + Self::OVERHEAD;
            let text = match voice {
                Voice::Echo => echoes.next().map(|_| &text[..]),
                _ if index == last => Some(&text[..kept]),
                _ => (index < last).then_some(&text[..]),
            };
            if let Some(text) = text {
                write(&mut self.shown, *voice, text);
            }
        }
    }
}

fn write(shown: &mut Scrollback, voice: Voice, text: &str) {
    if !matches!(voice, Voice::Program | Voice::Echo) {
        shown.end_line();
    }
    shown.write(voice, text);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn greeting() -> Transcript {
        let mut transcript = Transcript::default();
        for (voice, text) in [
            (Voice::Program, "Name? "),
            (Voice::Echo, "Ada\n"),
            (Voice::Program, "Hé"),
            (Voice::Log, "◆ 1\n"),
            (Voice::Program, "!"),
            (Voice::Notice, "Finished.\n"),
        ] {
            transcript.add(voice, text.into());
        }
        transcript
    }

    #[test]
    fn the_future_is_hidden_and_comes_back() {
        let mut transcript = greeting();
        transcript.forget_last_words();
        for (output_ahead, input_ahead, shown) in [
            (1, 0, "Name? Ada\nHé\n◆ 1\n"),
            (4, 1, "Name? "),
            (10, 1, ""),
            (3, 0, "Name? Ada\nH"),
            (0, 0, "Name? Ada\nHé\n◆ 1\n!"),
        ] {
            transcript.follow(&Timeline {
                output_ahead,
                input_ahead,
                ..Timeline::default()
            });
            assert_eq!(transcript.shown.contents(), shown);
        }
    }

    #[test]
    fn what_is_retracted_does_not_come_back() {
        let mut transcript = greeting();
        transcript.retract(3);
        transcript.add(Voice::Program, "o".into());
        assert_eq!(transcript.shown.contents(), "Name? Ada\nHo");
    }
}
