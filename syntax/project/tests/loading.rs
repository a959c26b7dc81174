//! Settings, libraries and loading, on a file system in memory.

use std::path::Path;

use blockscope_project::{
    FileSystem, LoadError, MemoryFileSystem, Overrides, Project, Settings, SourceFile, load,
    parse_define,
};
use blockscope_tree::Spelling;

const CALLS_ONE: &str = "begin outinteger(1, one) end";
const ONE: &str = "integer procedure one; one := 1;";

fn files(files: &[(&str, &str)]) -> MemoryFileSystem {
    let mut fs = MemoryFileSystem::default();
    files.iter().for_each(|&(path, text)| fs.insert(path, text));
    fs
}

/// The paths of a program's sources, or its first error.
fn sources(fs: &dyn FileSystem, path: &str, overrides: &Overrides) -> Result<String, String> {
    let text = load(fs, Path::new(path), overrides).map(|loaded| {
        let libraries = loaded.file.libraries(&loaded.db).iter();
        let paths = [&loaded.file].into_iter().chain(libraries).map(|it| it.path(&loaded.db));
        paths.map(|path| path.to_string_lossy()).collect::<Vec<_>>().join(" ")
    });
    let text = text.map_err(|error: LoadError| error.messages()[0].concise());
    text.map(|it| it.replace('\\', "/")).map_err(|it| it.replace('\\', "/"))
}

#[test]
fn the_nearest_settings_apply_and_flags_override_them() {
    let fs = files(&[
        ("blockscope.toml", "strict = true\nmemory-limit = '1MiB'"),
        ("inner/blockscope.toml", "memory-limit = '2MiB'"),
    ]);
    let settings = |path, overrides| {
        let settings = Settings::for_file(&fs, Path::new(path), &overrides).unwrap();
        (settings.strict, settings.memory_limit >> 20)
    };
    assert_eq!(settings("other/a.alg", Overrides::default()), (true, 1));
    assert_eq!(settings("inner/deep/a.alg", Overrides::default()), (false, 2));
    assert_eq!(
        settings("inner/../a.alg", Overrides { strict: Some(false), ..Overrides::default() }),
        (false, 1)
    );
}

#[test]
fn a_library_folder_gives_each_visible_source_of_the_language_once() {
    let fs = files(&[
        ("blockscope.toml", "libraries = ['lib/z.alg', 'lib']"),
        ("a.alg", CALLS_ONE),
        ("lib/z.alg", "integer procedure one; one := two - 1;"),
        ("lib/more/two.alg", "integer procedure two; two := 2;"),
        ("lib/.old/one.alg", ONE),
        ("lib/other.pas", "begin end."),
    ]);
    let found = sources(&fs, "a.alg", &Overrides::default());
    assert_eq!(found.unwrap(), "a.alg lib/z.alg lib/more/two.alg");
}

#[test]
fn a_missing_library_is_an_error_only_in_a_language_with_libraries() {
    let fs = files(&[("a.alg", CALLS_ONE), ("a.pas", "begin end.")]);
    let overrides = Overrides { libraries: vec!["gone.alg".into()], ..Overrides::default() };
    assert_eq!(
        sources(&fs, "a.alg", &overrides).unwrap_err(),
        "error: cannot read `gone.alg`: there is no such file"
    );
    assert_eq!(sources(&fs, "a.pas", &overrides).unwrap(), "a.pas");
}

#[test]
fn a_bad_setting_is_reported_at_its_value() {
    let error = |settings| {
        let fs = files(&[("blockscope.toml", settings), ("a.alg", CALLS_ONE)]);
        sources(&fs, "a.alg", &Overrides::default()).unwrap_err()
    };
    assert_eq!(
        error("libraries = ['gone']"),
        "blockscope.toml:1:14: error: cannot read the library `gone`: there is no such file"
    );
    assert!(error("exclude = ['old', '{']").starts_with("blockscope.toml:1:19: error: "));
}

#[test]
fn flags_add_to_the_search_paths_and_the_defines() {
    let toml = r"unit-paths = ['units']
        include-paths = ['..\shared']
        defines = ['DEBUG', 'Level := 2']";
    let fs = files(&[("app/blockscope.toml", toml), ("app/units/u.pas", ""), ("shared/i.inc", "")]);
    let absolute = |path: &str| fs.absolute(Path::new(path));
    let overrides = Overrides {
        unit_paths: vec![absolute("shared")],
        defines: vec![parse_define("LEVEL=3").unwrap()],
        ..Overrides::default()
    };
    let settings = Settings::for_file(&fs, Path::new("app/deep/a.pas"), &overrides).unwrap();
    assert_eq!(settings.unit_paths, ["shared", "app/units"].map(absolute));
    assert_eq!(settings.include_paths, [absolute("shared")]);
    let defines =
        Vec::from_iter(settings.defines.iter().map(|it| (&*it.name, it.value.as_deref())));
    assert_eq!(defines, [("DEBUG", None), ("Level", Some("2")), ("LEVEL", Some("3"))]);
}

#[test]
fn the_spelling_flag_does_not_apply_to_libraries() {
    let fs = files(&[("a.alg", "'begin' outinteger(1, one) 'end'"), ("one.alg", ONE)]);
    let overrides = Overrides {
        spelling: Some(Spelling::Quoted),
        libraries: vec!["one.alg".into()],
        ..Overrides::default()
    };
    assert_eq!(sources(&fs, "a.alg", &overrides).unwrap(), "a.alg one.alg");
}

#[test]
fn each_file_of_a_project_sees_only_its_own_libraries() {
    let fs = files(&[
        ("with/blockscope.toml", "libraries = ['../one.alg']"),
        ("with/a.alg", CALLS_ONE),
        ("without/a.alg", CALLS_ONE),
        ("one.alg", ONE),
    ]);
    let mut project = Project::default();
    let errors = ["with/a.alg", "without/a.alg", "with/a.alg"].map(Path::new).map(|path| {
        let settings = Settings::for_file(&fs, path, &Overrides::default()).unwrap();
        let file =
            project.open(&fs, &SourceFile::read(&fs, path, None).unwrap(), &settings).unwrap();
        project.check(file, &settings).len()
    });
    assert_eq!(errors, [0, 1, 0]);
}
