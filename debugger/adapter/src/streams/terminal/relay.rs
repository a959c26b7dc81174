//! The process that runs in the editor's terminal, and treats it as `blockscope run` does.

use std::io::{self, IsTerminal, Write};
use std::net::{Ipv4Addr, Shutdown, TcpStream};
use std::sync::mpsc::{self, Sender};
use std::thread;

use blockscope_runtime::{
    Host, InputChunk, InputMode, ProcessContext, Stream, SystemHost, terminal,
};

use super::packet::{self, Packet};

const CLEAR_WITH_SCROLLBACK: &[u8] = b"\x1b[H\x1b[2J\x1b[3J";

/// Joins standard input and output to the adapter at `address`, until its program is done.
pub fn relay_terminal(address: &str) -> io::Result<()> {
    let parts =
        address.split_once(':').and_then(|(port, secret)| Some((port.parse().ok()?, secret)));
    let (port, secret) = parts.ok_or_else(|| io::Error::other("the address is not PORT:SECRET"))?;
    let mut adapter = TcpStream::connect((Ipv4Addr::LOCALHOST, port))?;
    adapter.set_nodelay(true)?;
    adapter.write_all(secret.as_bytes())?;
    // Dropping the host restores the terminal.
    let mut host = SystemHost::new(ProcessContext::default(), None);
    // VS Code pins a command that is in the scrollback to the top, over what `crt` draws there.
    if host.is_terminal() && std::env::var_os("TERM_PROGRAM").is_some_and(|it| it == "vscode") {
        _ = host.write(Stream::Output, CLEAR_WITH_SCROLLBACK).and_then(|()| host.flush());
    }
    let has_keyboard = io::stdin().is_terminal();
    Packet::Hello { has_screen: host.is_terminal(), has_keyboard }.write(&mut adapter)?;

    let (outbox, packets) = mpsc::channel();
    let (screen, output) = mpsc::channel();
    let (sending, receiving, input_outbox) =
        (adapter.try_clone()?, adapter.try_clone()?, outbox.clone());
    thread::Builder::new().spawn(move || packet::write_all(packets, sending))?;
    thread::Builder::new().spawn(move || receive(receiving, &screen))?;
    thread::Builder::new().spawn(move || {
        send_input(&input_outbox, has_keyboard);
        if has_keyboard {
            // The terminal is closed, whether or not a signal has said so.
            _ = adapter.shutdown(Shutdown::Both);
        }
    })?;
    for bytes in output {
        if host.write(Stream::Output, &bytes).and_then(|()| host.flush()).is_err() {
            break;
        }
        _ = outbox.send(Packet::Acknowledge(bytes.len() as u16));
    }
    Ok(())
}

/// It never waits for the terminal, so the adapter can end while the terminal takes no output.
fn receive(mut adapter: TcpStream, screen: &Sender<Vec<u8>>) {
    while let Some(packet) = Packet::read(&mut adapter) {
        match packet {
            Packet::Data(bytes) => _ = screen.send(bytes),
            Packet::Mode(mode) => terminal::set_mode(mode),
            _ => {}
        }
    }
    terminal::set_mode(InputMode::Lines);
    _ = adapter.shutdown(Shutdown::Both);
}

/// A keyboard is read even after an end of input, since the user may step back and replace that.
fn send_input(outbox: &Sender<Packet>, has_keyboard: bool) {
    loop {
        match terminal::read() {
            Ok(InputChunk::Bytes(bytes)) => packet::data(&bytes).for_each(|it| _ = outbox.send(it)),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            _ if !has_keyboard => {
                _ = outbox.send(Packet::EndOfInput);
                return;
            }
            Ok(_) if io::stdin().is_terminal() => _ = outbox.send(Packet::EndOfInput),
            _ => return,
        }
    }
}
