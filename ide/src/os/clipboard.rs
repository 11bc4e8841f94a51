//! Copies through the programs that own the system's clipboard.

use std::env;
use std::io::{self, Write};
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};

/// A program that copies its standard input.
struct Tool {
    command: &'static [&'static str],
    /// The tool is tried only if this variable of the environment is set.
    needs: &'static str,
    encode: fn(&str) -> Vec<u8>,
}

/// The first of these that works has the desktop's clipboard.
const DESKTOP: &[Tool] = &[
    #[cfg(target_os = "macos")]
    Tool::new(&["pbcopy"], "HOME"),
    Tool::new(&["wl-copy", "--type", "text/plain"], "WAYLAND_DISPLAY"),
    Tool::new(&["xclip", "-selection", "clipboard"], "DISPLAY"),
    Tool::new(&["xsel", "--input", "--clipboard"], "DISPLAY"),
    Tool {
        encode: |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        ..Tool::new(&["clip.exe"], "WSL_DISTRO_NAME")
    },
];

/// By default tmux ignores a program's OSC 52. With `-w` it passes the text on to its own terminal.
const TMUX: Tool = Tool::new(&["tmux", "load-buffer", "-w", "-"], "TMUX");

/// Tells whether any program has taken the text.
pub fn copy(text: &str) -> bool {
    let is_in_tmux = TMUX.copy(text);
    DESKTOP.iter().any(|tool| tool.copy(text)) || is_in_tmux
}

impl Tool {
    const fn new(command: &'static [&'static str], needs: &'static str) -> Self {
        Self {
            command,
            needs,
            encode: |text| text.into(),
        }
    }

    fn copy(&self, text: &str) -> bool {
        env::var_os(self.needs).is_some_and(|value| !value.is_empty())
            && self.run(text).unwrap_or(false)
    }

    fn run(&self, text: &str) -> io::Result<bool> {
        // Most tools leave a process behind that serves the text. In a group of its own, that
        // process is not suspended with the IDE.
        let mut child = Command::new(self.command[0])
            .args(&self.command[1..])
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .process_group(0)
            .spawn()?;
        let mut input = child.stdin.take().expect("it was asked for");
        let written = input.write_all(&(self.encode)(text));
        drop(input);
        Ok(child.wait()?.success() && written.is_ok())
    }
}
