//! The program's streams in the editor's terminal.
//!
//! The program runs inside the adapter, so the editor is asked to run a relay in its terminal: this
//! same binary, which joins its own streams to a loopback socket of the adapter's.

use std::hash::{BuildHasher, RandomState};
use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, Shutdown, TcpListener, TcpStream};
use std::thread;
use std::time::Duration;

use super::Streams;
use crate::inbox::{Inbox, Notice};

/// How long a caller may take to show that it is our relay.
const GREETING_TIME: Duration = Duration::from_secs(2);

/// Waits for the relay in the background, and gives the argument that the relay needs.
///
/// What is typed there goes to `streams`. The argument holds a secret beside the port, because
/// any local process can call a port.
pub(crate) fn listen(streams: Streams, inbox: Inbox) -> io::Result<String> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
    let secret = format!("{:016x}", RandomState::new().hash_one(0));
    let address = format!("{}:{secret}", listener.local_addr()?.port());
    thread::Builder::new().spawn(move || {
        let greets = |mut caller: &TcpStream| {
            let mut greeting = vec![0; secret.len()];
            caller.set_read_timeout(Some(GREETING_TIME)).is_ok()
                && caller.read_exact(&mut greeting).is_ok()
                && greeting == secret.as_bytes()
        };
        let relay = listener.incoming().map_while(Result::ok).find(greets);
        drop(listener);
        if let Some(relay) = relay {
            _ = receive(relay, &streams, &inbox);
            streams.end_input();
            inbox.push(Notice::Terminal);
        }
    })?;
    Ok(address)
}

fn receive(mut relay: TcpStream, streams: &Streams, inbox: &Inbox) -> io::Result<()> {
    relay.set_read_timeout(None)?;
    relay.set_nodelay(true)?;
    streams.use_terminal(relay.try_clone()?);
    inbox.push(Notice::Terminal);
    for_each_chunk(&mut relay, |bytes| {
        streams.push_input(bytes);
        inbox.push(Notice::Terminal);
        Ok(())
    })
}

/// Joins standard input and output to the adapter at `address`, until its program is done.
pub fn relay_terminal(address: &str) -> io::Result<()> {
    let parts =
        address.split_once(':').and_then(|(port, secret)| Some((port.parse().ok()?, secret)));
    let (port, secret) = parts.ok_or_else(|| io::Error::other("the address is not PORT:SECRET"))?;
    let mut adapter = TcpStream::connect((Ipv4Addr::LOCALHOST, port))?;
    adapter.set_nodelay(true)?;
    adapter.write_all(secret.as_bytes())?;
    let mut sending = adapter.try_clone()?;
    thread::Builder::new().spawn(move || {
        _ = for_each_chunk(&mut io::stdin(), |bytes| sending.write_all(bytes));
        _ = sending.shutdown(Shutdown::Write);
    })?;
    let mut output = io::stdout();
    for_each_chunk(&mut adapter, |bytes| output.write_all(bytes).and_then(|()| output.flush()))
}

fn for_each_chunk(
    input: &mut impl Read,
    mut handle: impl FnMut(&[u8]) -> io::Result<()>,
) -> io::Result<()> {
    let mut buffer = [0; 8 << 10];
    loop {
        match input.read(&mut buffer) {
            Ok(0) => return Ok(()),
            Ok(length) => handle(&buffer[..length])?,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
}
