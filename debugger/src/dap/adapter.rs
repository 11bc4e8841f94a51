//! The conversation with a client: which request is possible when, and who answers it.

use std::collections::VecDeque;

use serde_json::{Value as Json, json};
use solide_engine::vm::Limits;

use super::Files;
use super::breakpoints::{Group, Table};
use super::debuggee::{Debuggee, Direction, State};
use super::protocol::{
    self, Answer, Call, Cancel, Client, DataBreakpointInfo, Evaluate, InFrame, InThread, Outbox,
    SetVariable, Several,
};
use super::variables::Frame;
use crate::{Motion, Path, Reply, Request, Sequel};

pub(super) struct Adapter<'a> {
    files: &'a dyn Files,
    limits: Limits,
    pub outbox: Outbox,
    pub is_disconnected: bool,
    client: Option<Client>,
    is_configured: bool,
    breakpoints: Table,
    debuggee: Option<Debuggee>,
    pending: Option<Pending>,
    /// The requests that wait for the pending request.
    queue: VecDeque<Call>,
}

/// A request whose response waits for the session's reply.
struct Pending {
    call: Call,
    frame: Frame,
    request: Request,
}

impl<'a> Adapter<'a> {
    pub fn new(files: &'a dyn Files, limits: Limits) -> Self {
        Self {
            files,
            limits,
            outbox: Outbox::default(),
            is_disconnected: false,
            client: None,
            is_configured: false,
            breakpoints: Table::new(),
            debuggee: None,
            pending: None,
            queue: VecDeque::new(),
        }
    }

    pub fn is_busy(&self) -> bool {
        self.pending.is_some()
            || !self.queue.is_empty()
            || self
                .debuggee
                .as_ref()
                .is_some_and(|debuggee| matches!(debuggee.state, State::Moving(_)))
    }

    pub fn receive(&mut self, frame: Result<Vec<u8>, String>) {
        match Call::parse(frame) {
            Ok(call)
                if matches!(
                    &*call.command,
                    "pause" | "cancel" | "terminate" | "disconnect"
                ) && self.pending.is_some() =>
            {
                self.handle(&call)
            }
            Ok(call) => self.queue.push_back(call),
            Err((call, why)) => self.outbox.respond(&call, Err(why)),
        }
    }

    /// Answers what can be answered, and runs the program for a slice.
    pub fn work(&mut self) {
        while self.pending.is_none()
            && !self.is_disconnected
            && let Some(call) = self.queue.pop_front()
        {
            self.handle(&call);
        }
        let Some(debuggee) = &mut self.debuggee else {
            return;
        };
        if self.pending.is_none() {
            return debuggee.run_slice(&self.breakpoints, &mut self.outbox);
        }
        if debuggee.advance(&mut self.outbox).is_some()
            && let Some(pending) = self.pending.take()
        {
            let reply = debuggee.session.take_reply();
            self.respond_to_pending(pending, reply);
        }
    }

    fn handle(&mut self, call: &Call) {
        let place = self.outbox.end();
        let was_pending = self.pending.is_some();
        let answer = self.answer(call);
        if was_pending || self.pending.is_none() {
            self.outbox.respond_at(place, call, answer);
        }
    }

    fn answer(&mut self, call: &Call) -> Answer {
        let files = self.files;
        let command = call.command.as_str();
        let client = match (self.client, command) {
            (_, "disconnect") => {
                self.abandon();
                self.is_disconnected = true;
                return Ok(Json::Null);
            }
            (None, "initialize") => {
                self.client = Some(call.arguments()?);
                self.outbox.event("initialized", Json::Null);
                return Ok(protocol::capabilities());
            }
            (None, _) => return Err(format!("{command} has come before initialize")),
            (Some(client), _) => client,
        };
        match command {
            "initialize" => return Err("the adapter is initialized already".into()),
            "launch" => self.launch(call, client)?,
            "attach" => return Err("a program cannot be attached to; launch it".into()),
            "configurationDone" => {
                self.is_configured = true;
                self.debuggee.iter_mut().for_each(Debuggee::start);
            }
            "terminate" => {
                self.launched()?.terminate();
                self.abandon();
                self.outbox.event("terminated", Json::Null);
            }
            "cancel" => self.cancel(call.arguments()?),
            "setBreakpoints" => {
                let group = self
                    .breakpoints
                    .set_lines(call.arguments()?, client, files)?;
                return Ok(self.apply(&group, client));
            }
            "setFunctionBreakpoints" => {
                let group = self
                    .breakpoints
                    .set_functions(call.arguments::<Several<_>>()?.breakpoints);
                return Ok(self.apply(&group, client));
            }
            "setDataBreakpoints" => {
                let group = self
                    .breakpoints
                    .set_data(call.arguments::<Several<_>>()?.breakpoints);
                return Ok(self.apply(&group, client));
            }
            "setExceptionBreakpoints" => return self.breakpoints.set_filters(call.arguments()?),
            "threads" => {
                return Ok(
                    json!({"threads": self.debuggee.as_ref().map(Debuggee::threads).unwrap_or_default()}),
                );
            }
            "source" => return self.launched()?.sources.text(call.arguments()?, files),
            "pause" => {
                call.arguments::<InThread>()?;
                self.launched()?.pause()?;
            }
            "continue" => {
                self.stopped()?
                    .go(call.arguments()?, Motion::Continue, Direction::Forward)?;
                return Ok(json!({"allThreadsContinued": true}));
            }
            "next" => self
                .stopped()?
                .go(call.arguments()?, Motion::Over, Direction::Forward)?,
            "stepIn" => self
                .stopped()?
                .go(call.arguments()?, Motion::Into, Direction::Forward)?,
            "stepOut" => self
                .stopped()?
                .go(call.arguments()?, Motion::Out, Direction::Forward)?,
            "stepBack" => {
                self.stopped()?
                    .go(call.arguments()?, Motion::Over, Direction::Backward)?
            }
            "reverseContinue" => {
                self.stopped()?
                    .go(call.arguments()?, Motion::Continue, Direction::Backward)?
            }
            "stackTrace" => return self.stopped()?.stack_trace(call.arguments()?),
            "exceptionInfo" => return self.stopped()?.exception_info(call.arguments()?),
            "scopes" => return self.stopped()?.scopes(call.arguments()?),
            "variables" => return self.stopped()?.variables(call.arguments()?, client),
            "evaluate" => {
                let Evaluate {
                    expression,
                    frame_id,
                    context,
                } = call.arguments()?;
                let frame = self.stopped()?.frame(frame_id)?;
                if context.is_some_and(|context| context != "repl") {
                    return self.stopped()?.peek(frame, &expression);
                }
                self.begin(call, frame, Request::Enter(expression));
            }
            "setVariable" => {
                let SetVariable {
                    variables_reference,
                    name,
                    value,
                } = call.arguments()?;
                let (frame, path) = self.stopped()?.child(variables_reference, &name)?;
                self.begin(
                    call,
                    frame,
                    Request::Set(path.ok_or("this cannot be set")?, value),
                );
            }
            "dataBreakpointInfo" => {
                let DataBreakpointInfo {
                    variables_reference,
                    name,
                } = call.arguments()?;
                let debuggee = self.stopped()?;
                match variables_reference
                    .map(|reference| debuggee.child(reference, &name))
                    .transpose()?
                {
                    Some((frame, Some(path))) => self.begin(call, frame, Request::TrapWrites(path)),
                    _ => {
                        return Ok(no_data(
                            "only a slot or an element of an object can be watched",
                        ));
                    }
                }
            }
            "restartFrame" => {
                let InFrame { frame_id } = call.arguments()?;
                let frame = self.stopped()?.frame(Some(frame_id))?;
                self.begin(call, frame, Request::RestartFrame);
            }
            _ => return Err(format!("there is no command {command}")),
        }
        Ok(Json::Null)
    }

    fn launch(&mut self, call: &Call, client: Client) -> Result<(), String> {
        if self.debuggee.is_some() {
            return Err("a program is launched already".into());
        }
        let mut debuggee = Debuggee::launch(
            call.arguments()?,
            client,
            self.files,
            self.limits,
            &mut self.outbox,
        )?;
        self.breakpoints
            .apply_early(&mut debuggee, client, &mut self.outbox);
        if self.is_configured {
            debuggee.start();
        }
        self.debuggee = Some(debuggee);
        Ok(())
    }

    fn apply(&mut self, group: &Group, client: Client) -> Json {
        self.breakpoints
            .apply(group, self.debuggee.as_mut(), client)
    }

    fn launched(&mut self) -> Result<&mut Debuggee, String> {
        self.debuggee
            .as_mut()
            .ok_or("no program is launched".into())
    }

    fn stopped(&mut self) -> Result<&mut Debuggee, String> {
        let debuggee = self.launched()?;
        debuggee.state.require_stopped().map(|()| debuggee)
    }

    fn cancel(&mut self, Cancel { request_id }: Cancel) {
        let is_meant = |call: &Call| Some(call.seq) == request_id;
        if let Some(call) = self
            .queue
            .iter()
            .position(is_meant)
            .and_then(|index| self.queue.remove(index))
        {
            self.outbox.respond(&call, Err("cancelled".into()));
        } else if let (Some(pending), Some(debuggee)) = (&self.pending, &mut self.debuggee)
            && is_meant(&pending.call)
        {
            debuggee.session.pause();
        }
    }

    /// Gives up a pending request, and the requests that wait for it.
    fn abandon(&mut self) {
        if let Some(pending) = self.pending.take() {
            for call in [pending.call].into_iter().chain(self.queue.drain(..)) {
                self.outbox.respond(&call, Err("cancelled".into()));
            }
        }
    }

    fn begin(&mut self, call: &Call, frame: Frame, request: Request) {
        if let Some(debuggee) = &mut self.debuggee {
            debuggee.session.request(&frame.focus(), request.clone());
            self.pending = Some(Pending {
                call: call.clone(),
                frame,
                request,
            });
        }
    }

    fn respond_to_pending(&mut self, pending: Pending, reply: Option<Reply>) {
        let (
            Pending {
                call,
                frame,
                request,
            },
            Some(debuggee),
        ) = (pending, &mut self.debuggee)
        else {
            return;
        };
        let (outcome, row, sequel) = reply.map_or((Err("cancelled".into()), None, None), |reply| {
            (reply.outcome, reply.row, reply.sequel)
        });
        if sequel == Some(Sequel::Consent) {
            // The protocol cannot ask, and what the user has typed or chosen is taken as meant.
            debuggee.session.request(
                &frame.focus(),
                Request::Confirmed(Box::new(request.clone())),
            );
            return self.pending = Some(Pending {
                call,
                frame,
                request,
            });
        }
        debuggee.notify_discarded_future(&mut self.outbox);
        let shown = |debuggee: &mut Debuggee, path: Option<Path>, field, text: String| {
            path.and_then(|path| debuggee.result(frame, &path, field))
                .unwrap_or(json!({field: text, "variablesReference": 0}))
        };
        let answer = match (request, outcome, sequel) {
            (_, Ok(title), Some(Sequel::Trigger(trigger))) => Ok(
                json!({"dataId": self.breakpoints.offer(trigger), "description": title, "accessTypes": ["write"], "canPersist": false}),
            ),
            (Request::TrapWrites(_), Err(why), _) => Ok(no_data(&why)),
            (_, Err(why), _) => Err(why),
            (Request::RestartFrame, ..) => {
                debuggee.restarted();
                Ok(Json::Null)
            }
            (Request::Set(path, _), Ok(text), _) => Ok(shown(debuggee, Some(path), "value", text)),
            (_, Ok(text), _) => Ok(shown(debuggee, row, "result", text)),
        };
        self.outbox.respond(&call, answer);
    }
}

fn no_data(why: &str) -> Json {
    json!({"dataId": null, "description": why})
}
