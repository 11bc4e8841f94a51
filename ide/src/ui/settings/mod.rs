//! The user's settings: taking them on, opening their file, and picking a theme.

mod file;
mod keys;
mod rewrite;

use std::path::PathBuf;

use etcetera::BaseStrategy;
use solide_themes::{ColorDepth, Theme};

use self::file::{Mistake, Stored};
use super::actions::{Action, Actions, Entry, Opening, Picker, Question, SettingsAction};
use super::jobs::{Jobs, Owner, Worker};
use super::model::Preferences;
use super::terminal::Emulator;
use crate::editor::typing::Pairing;
use crate::testing;

const NO_HOME: &str = "there is no home folder";

pub struct Settings {
    path: Option<PathBuf>,
    depth: ColorDepth,
    emulator: Emulator,
    stored: Stored,
    worker: Worker<Outcome>,
}

enum Outcome {
    Read(Result<Stored, Mistake>),
    /// All that is left to do is an action.
    Then(Action),
}

impl Settings {
    /// Where the settings are kept, if the user has a home.
    pub fn default_path() -> Option<PathBuf> {
        Some(
            etcetera::choose_base_strategy()
                .ok()?
                .config_dir()
                .join("solide/config.ron"),
        )
    }

    /// Reads the file at once, since no frame can be drawn without a theme.
    pub fn load(
        path: Option<PathBuf>,
        depth: ColorDepth,
        emulator: Emulator,
        jobs: &Jobs,
        out: &mut Actions,
    ) -> Self {
        let stored = path
            .as_deref()
            .map_or(Ok(Stored::default()), file::read)
            .unwrap_or_else(|mistake| {
                out.push(question_about(mistake));
                Stored::default()
            });
        Self {
            path,
            depth,
            emulator,
            stored,
            worker: Worker::new(jobs, Owner::Settings),
        }
    }

    pub fn preferences(&self) -> Preferences {
        let stored = &self.stored;
        Preferences {
            keymap: stored.keys.keymap(self.emulator),
            theme: self.theme(self.theme_name()),
            pairing: if stored.close_brackets.unwrap_or(true) {
                Pairing::On
            } else {
                Pairing::Off
            },
            wraps_lines: stored.wrap_lines.unwrap_or(false),
            reopens_files: stored.reopen_files.unwrap_or(true),
            test_timeout: stored.test_timeout.unwrap_or(testing::USUAL_TIMEOUT),
        }
    }

    pub fn theme_name(&self) -> &str {
        self.stored.theme.as_deref().unwrap_or(match self.depth {
            ColorDepth::TrueColor | ColorDepth::Ansi256 => "dark",
            ColorDepth::Ansi16 | ColorDepth::Monochrome => "16-colours",
        })
    }

    pub fn apply(
        &mut self,
        action: SettingsAction,
        preferences: &mut Preferences,
        out: &mut Actions,
    ) {
        let path = self.path.clone().ok_or(NO_HOME.to_owned());
        match action {
            SettingsAction::Open(then) => self.worker.change("opening the settings", || {
                Outcome::Then(match path.and_then(|path| file::locate(&path)) {
                    Ok(path) => Opening::shown(path).then(*then).into(),
                    Err(why) => Action::show_error(format!("cannot open the settings: {why}")),
                })
            }),
            SettingsAction::Saved(saved) => self.worker.change_in_background(move || match path {
                Ok(path)
                    if path
                        .canonicalize()
                        .is_ok_and(|own| saved.canonicalize().is_ok_and(|saved| saved == own)) =>
                {
                    Outcome::Read(file::read(&path))
                }
                _ => Outcome::Then(Action::NOTHING),
            }),
            SettingsAction::Identify { kind, version } => {
                self.emulator = Emulator::identified_by(kind, version).unwrap_or(self.emulator);
                preferences.keymap = self.stored.keys.keymap(self.emulator);
            }
            SettingsAction::PickTheme => out.push(self.theme_picker()),
            SettingsAction::PreviewTheme(name) => {
                preferences.theme = self.theme(name.as_deref().unwrap_or(self.theme_name()))
            }
            SettingsAction::KeepTheme(name) => {
                self.stored.theme = Some(name.into());
                preferences.theme = self.theme(name);
                self.worker.change("saving the theme", move || {
                    let failure = path.and_then(|path| file::write_theme(&path, name)).err();
                    Outcome::Then(
                        failure
                            .map(|why| {
                                Action::show_error(format!(
                                    "the theme will not be remembered: {why}"
                                ))
                            })
                            .into(),
                    )
                });
            }
            SettingsAction::ToggleWrapping => {
                preferences.wraps_lines = !preferences.wraps_lines;
                out.inform(if preferences.wraps_lines {
                    "long lines are wrapped"
                } else {
                    "long lines are not wrapped"
                });
            }
        }
    }

    /// A mistake in the file changes nothing, and the user is led there.
    pub fn receive(&mut self, preferences: &mut Preferences, out: &mut Actions) {
        match self.worker.take() {
            Some(Outcome::Read(Ok(stored))) => {
                self.stored = stored;
                *preferences = self.preferences();
            }
            Some(Outcome::Read(Err(mistake))) => out.push(question_about(mistake)),
            Some(Outcome::Then(action)) => out.push(action),
            None => {}
        }
    }

    fn theme(&self, name: &str) -> Theme {
        Theme::named(name, self.depth).expect("only known themes are stored or offered")
    }

    fn theme_picker(&self) -> Picker {
        let entry = |name| {
            Entry::new(
                name,
                if name == self.theme_name() {
                    "in use"
                } else {
                    ""
                },
                SettingsAction::KeepTheme(name),
            )
        };
        Picker {
            first: Theme::names()
                .position(|name| name == self.theme_name())
                .unwrap_or(0),
            preview: Some(|name| SettingsAction::PreviewTheme(name.map(String::from)).into()),
            ..Picker::new("Theme", "theme", Theme::names().map(entry))
        }
    }
}

fn question_about(mistake: Mistake) -> Question {
    let notice = Question::notice(
        "Settings",
        format!("The settings are ignored. {}", mistake.message),
    );
    let Some((line, column)) = mistake.place else {
        return notice;
    };
    notice.choice(
        "Go to the line",
        SettingsAction::Open(
            Action::go_to(line.saturating_sub(1), column.saturating_sub(1)).into(),
        ),
    )
}
