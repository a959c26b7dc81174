//! The ways of writing ALGOL 60 down.

/// How a file marks its keywords, and what the symbols mean on which compilers disagreed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Spelling {
    /// `begin`: reserved words in lower case.
    #[default]
    Reserved,
    /// `BEGIN`: reserved words in upper case.
    Uppercase,
    /// `'begin'` or `'BEGIN'`.
    Quoted,
    /// `b̲e̲g̲i̲n̲`: U+0332 after each letter.
    Underlined,
    /// Underlined, with `#` for ≠ and `&` for ten.
    Edinburgh,
    /// `_b_e_g_i_n`.
    Underscored,
    /// `!begin`.
    Bang,
}

impl Spelling {
    pub const ALL: [Spelling; 7] = [
        Spelling::Reserved,
        Spelling::Uppercase,
        Spelling::Quoted,
        Spelling::Underlined,
        Spelling::Edinburgh,
        Spelling::Underscored,
        Spelling::Bang,
    ];

    /// The name in settings and on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Spelling::Reserved => "reserved",
            Spelling::Uppercase => "uppercase",
            Spelling::Quoted => "quoted",
            Spelling::Underlined => "underlined",
            Spelling::Edinburgh => "edinburgh",
            Spelling::Underscored => "underscored",
            Spelling::Bang => "bang",
        }
    }

    pub fn from_name(name: &str) -> Option<Spelling> {
        Spelling::ALL.into_iter().find(|spelling| spelling.name() == name)
    }
}
