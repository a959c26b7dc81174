//! Each feature on small programs, in which `$0` marks the cursor.

mod actions;
mod beginners;
mod classes;
mod completion;
mod fixture;
mod formatting;
mod hints;
mod hover;
mod layout;
mod navigation;
mod rename;
mod signature;
mod symbols;
mod tokens;
mod units;
