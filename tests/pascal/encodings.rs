//! A source in a legacy code page has one byte for each character, and prints readable text.

use crate::support::Folder;

/// Windows-1251 has the Russian letters in a row.
fn cyrillic(text: &str) -> Vec<u8> {
    text.chars()
        .map(|it| if it.is_ascii() { it as u8 } else { (it as u32 - 'А' as u32 + 0xC0) as u8 })
        .collect()
}

const PROGRAM: &str = "{ Программа считает гласные буквы в строке, которую вводит пользователь }
var s: string; c: char; n: integer;
begin
  write('Введите строку: ');
  readln(s);
  n := 0;
  for c in s do if c in ['а', 'е', 'и', 'о', 'у'] then inc(n);
  writeln(s[1], s:8, ' длина ', length(s), ', гласных ', n)
end.";

#[test]
fn characters_are_single_and_input_and_output_are_utf8() {
    let folder = Folder::new().with("a.pas", cyrillic(PROGRAM));
    for input in ["привет\n".into(), cyrillic("привет\n")] {
        let printed = folder.run_with_input(&["run", "a.pas"], input).success();
        assert_eq!(printed, "Введите строку: п  привет длина 6, гласных 2\n");
    }
}

#[test]
fn a_source_in_utf8_counts_bytes_as_free_pascal_does() {
    let source = "var c: char; begin for c in 'né' do write(c); write(length('né')) end.";
    assert_eq!(crate::run("default", source).success(), "né3");
}
