//! Keeps Pascal files in step with the files that they include, and finds the includer through
//! which an include file is understood.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use blockscope_analysis::{File, header};
use blockscope_disk::{Disk, absolute};
use blockscope_ir::FileText;
use blockscope_project::{Expanded, Includes, Role, may_be_included, part_of};
use blockscope_tree::Language;
use blockscope_tree::pascal::{is_fragment, may_expand};

use super::Workspace;

/// Where the text of an editor's document is analysed.
#[derive(Clone, Copy)]
pub(crate) struct Document {
    /// The document's own file, or else the one that includes it.
    pub(crate) file: File,
    /// The index of the document's first part in the source of `file`.
    pub(crate) part: usize,
}

/// What one file has to do with include files.
#[derive(Default)]
pub(super) struct Inclusion {
    /// The file through which this one is understood.
    includer: Option<File>,
    /// The made-up program that is its includer while no real one is found.
    stand_in: Option<File>,
    /// The files that it included when it was last loaded, by their absolute paths.
    included: Vec<PathBuf>,
    /// Whether it had any directive that needed expanding then.
    is_expanded: bool,
}

impl Workspace {
    pub(crate) fn document_of(&self, file: File) -> Document {
        let through = |includer: File| {
            let part = part_of(&Disk, includer.source(&self.db), &self.state(file).path)?;
            Some(Document { file: includer, part })
        };
        self.includer(file).and_then(through).unwrap_or(Document { file, part: 0 })
    }

    pub(super) fn includer(&self, file: File) -> Option<File> {
        self.state(file).inclusion.includer
    }

    /// Whether it is an include file that nothing is known to include.
    pub(crate) fn is_fragment(&self, file: File) -> bool {
        self.includer(file).is_some_and(|it| self.state(file).inclusion.stand_in == Some(it))
    }

    /// Whether an open document is understood through a file.
    pub(super) fn is_includer(&self, file: File) -> bool {
        self.documents().any(|it| self.includer(it) == Some(file))
    }

    pub(crate) fn includes(&self, file: File, path: &Path) -> bool {
        self.state(file).inclusion.included.iter().any(|it| it == path)
    }

    /// Whether a file includes the text of another open document, or is included with it.
    pub(crate) fn shares_text(&self, file: File) -> bool {
        let (path, whole) = (&self.state(file).path, self.includer(file).unwrap_or(file));
        let mut others = self.documents().filter(|&it| it != file);
        others.any(|other| {
            let other = self.includer(other).unwrap_or(other);
            other == whole || self.includes(other, path)
        })
    }

    /// The file of a text that some source holds, if it has been opened or loaded by itself.
    pub(crate) fn file_of(&self, text: &FileText) -> Option<File> {
        let path = absolute(&text.path);
        self.open.get(&path).or_else(|| self.by_path.get(&path)).copied()
    }

    /// The files and folders whose changes can alter a file's expanded text, or its includer's.
    pub(super) fn include_dependencies(&self, file: File) -> Vec<&Path> {
        let whole = self.state(self.includer(file).unwrap_or(file));
        if !whole.inclusion.is_expanded {
            return Vec::new();
        }
        let named = whole.inclusion.included.iter().chain(&whole.settings.include_paths);
        named.chain([&whole.path]).map(|it| &**it).chain(whole.path.parent()).collect()
    }

    /// Gives a file a text, together with what that includes now.
    pub(super) fn set_own_text(&mut self, file: File, text: Arc<FileText>) {
        let (options, settings) = (self.options(file), self.state(file).settings.clone());
        if may_expand(&text.text, options) {
            self.offer_documents();
        }
        let expanded = self.scan.includes.expand(&Disk, text, options, &settings);
        self.set_expanded(file, expanded);
    }

    fn set_expanded(&mut self, file: File, Expanded { source, options }: Expanded) {
        // A file that is only being released keeps its list, for its fingerprint.
        if !source.text.is_empty() || self.state(file).version.is_some() {
            let inclusion = &mut self.state_mut(file).inclusion;
            inclusion.included = source.files()[1..].iter().map(|it| absolute(&it.path)).collect();
            inclusion.is_expanded = source.is_expanded();
        }
        self.revision += u64::from(file.replace_source(&mut self.db, source, options));
    }

    /// Makes expansions use the editor's text of each open document.
    fn offer_documents(&mut self) {
        for (path, file) in &self.open {
            let text = file.source(&self.db).own_file().clone();
            self.scan.includes.set_text(path.clone(), text, self.states[file].code_page);
        }
    }

    /// Expands a file again, if it has anything to expand.
    pub(super) fn expand(&mut self, file: File) {
        let source = file.source(&self.db);
        if source.is_expanded() || may_expand(&source.text, self.options(file)) {
            self.set_own_text(file, source.own_file().clone());
        }
    }

    /// Passes a change of a document's text on to the files in use that include it.
    pub(super) fn update_includers(&mut self, file: File) {
        let path = self.state(file).path.clone();
        let including = self.states.keys().copied().filter(|&it| self.includes(it, &path));
        let in_use: Vec<_> = including.filter(|&it| it != file && self.is_watched(it)).collect();
        for includer in in_use {
            match self.is_fragment(file) && self.includer(file) == Some(includer) {
                true => self.use_stand_in(file),
                false => {
                    let old_header = header(&self.db, includer).clone();
                    self.expand(includer);
                    self.relink_if_changed(includer, &old_header);
                }
            }
        }
    }

    /// Makes expansions read a closed document from the disk again.
    pub(super) fn forget_unsaved_text(&mut self, file: File) {
        self.scan.includes = Includes::default();
        self.update_includers(file);
    }

    /// Finds the file through which a loaded file is understood, and loads that one too.
    pub(super) fn find_includer(&mut self, file: File) {
        let (options, text) = (self.options(file), file.source(&self.db).own_file().clone());
        let (old, is_on_disk) = (self.includer(file), text.path.is_absolute());
        self.state_mut(file).inclusion.includer = None;
        if is_on_disk && may_be_included(&text, options) {
            let stand_in = self.state(file).inclusion.stand_in;
            self.choose_includer(file, old.filter(|&it| Some(it) != stand_in));
        }
        self.revision += u64::from(self.includer(file) != old);
    }

    /// An open document comes first, and then the one from before, which saves a search.
    fn choose_includer(&mut self, file: File, old: Option<File>) {
        let (path, settings) = (self.state(file).path.clone(), self.state(file).settings.clone());
        let is_whole = |&it: &File| it != file && !is_fragment(it.text(&self.db), self.options(it));
        let open = self.documents().filter(|&it| self.includes(it, &path)).find(is_whole);
        if open.into_iter().chain(old).any(|includer| self.try_includer(file, includer)) {
            return;
        }
        self.offer_documents();
        let (options, text) = (self.options(file), file.source(&self.db).own_file().clone());
        match self.scan.includes.role_of(&Disk, &text, options, &settings) {
            Role::Whole => {}
            Role::Fragment => self.use_stand_in(file),
            Role::IncludedBy(includer) => {
                let includer = self.file_at(&includer);
                if !self.try_includer(file, includer) {
                    self.use_stand_in(file);
                }
            }
        }
    }

    fn try_includer(&mut self, file: File, includer: File) -> bool {
        if self.state(includer).version.is_none() {
            self.state_mut(includer).language = Some(Language::Pascal);
            self.read_settings(includer);
            self.read_text(includer);
            self.link(includer);
        }
        let is_found = self.includes(includer, &self.state(file).path);
        self.state_mut(file).inclusion.includer = is_found.then_some(includer);
        is_found
    }

    fn use_stand_in(&mut self, file: File) {
        self.offer_documents();
        let (path, settings) = (self.state(file).path.clone(), self.state(file).settings.clone());
        let options = self.options(file);
        let expanded = self.scan.includes.expand_fragment(&Disk, &path, options, &settings);
        let known = self.state(file).inclusion.stand_in;
        let stand_in = known.unwrap_or_else(|| self.add(&expanded.source.own_file().path));
        let inclusion = &mut self.state_mut(file).inclusion;
        (inclusion.includer, inclusion.stand_in) = (Some(stand_in), Some(stand_in));
        self.set_expanded(stand_in, expanded);
    }
}
