//! Which module of a crate imports which.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use syn::visit::{self, Visit};
use syn::{Attribute, ItemFn, ItemMod, ItemUse, UseTree, Visibility};

/// The path of a module or an item, from the crate's root.
pub type Segments = Vec<String>;

/// The paths in one file, as they are written. Its tests are left out.
#[derive(Default)]
struct Paths {
    /// What the file needs for its own code. A re-export is not that.
    used: Vec<Segments>,
    /// What each imported name stands for.
    bindings: BTreeMap<String, Segments>,
}

fn is_test(attributes: &[Attribute]) -> bool {
    let says_test = |attribute: &Attribute| {
        attribute.meta.require_list().is_ok_and(|list| list.tokens.to_string() == "test")
    };
    attributes.iter().any(says_test)
}

impl Paths {
    fn add_tree(&mut self, tree: &UseTree, mut path: Segments, is_reexport: bool) {
        let name = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.add_tree(&step.tree, path, is_reexport);
            }
            UseTree::Group(group) => {
                for item in &group.items {
                    self.add_tree(item, path.clone(), is_reexport);
                }
                return;
            }
            UseTree::Name(name) => Some((&name.ident, &name.ident)),
            UseTree::Rename(rename) => Some((&rename.ident, &rename.rename)),
            UseTree::Glob(_) => None,
        };
        if let Some((name, alias)) = name {
            path.push(name.to_string());
            self.bindings.insert(alias.to_string(), path.clone());
        }
        if !is_reexport {
            self.used.push(path);
        }
    }
}

impl Visit<'_> for Paths {
    fn visit_item_use(&mut self, item: &ItemUse) {
        self.add_tree(&item.tree, Vec::new(), !matches!(item.vis, Visibility::Inherited));
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.used.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }

    fn visit_item_mod(&mut self, item: &ItemMod) {
        if !is_test(&item.attrs) {
            visit::visit_item_mod(self, item);
        }
    }

    fn visit_item_fn(&mut self, item: &ItemFn) {
        if !is_test(&item.attrs) {
            visit::visit_item_fn(self, item);
        }
    }
}

#[derive(Default)]
pub struct Crate(BTreeMap<Segments, Paths>);

impl Crate {
    pub fn read(source: &Path) -> Crate {
        let mut all = Crate::default();
        all.add_folder(source, &[]);
        all
    }

    fn add_folder(&mut self, folder: &Path, module: &[String]) {
        for entry in folder.read_dir().unwrap() {
            let path = entry.unwrap().path();
            let name = path.file_stem().unwrap().to_str().unwrap();
            let child = [module, &[name.to_owned()]].concat();
            if path.is_dir() {
                self.add_folder(&path, &child);
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                let module = if ["mod", "lib", "main"].contains(&name) { module } else { &child };
                self.add_file(module.to_vec(), &std::fs::read_to_string(&path).unwrap());
            }
        }
    }

    pub fn add_file(&mut self, module: Segments, text: &str) {
        self.0.entry(module).or_default().visit_file(&syn::parse_file(text).unwrap());
    }

    /// The module that defines what a path names, through any re-exports. `None` for another crate's.
    fn resolve(&self, from: &[String], path: &[String]) -> Option<Segments> {
        let mut module = from.to_vec();
        for (index, segment) in path.iter().enumerate() {
            let child = [&module[..], std::slice::from_ref(segment)].concat();
            match segment.as_str() {
                "crate" => module.clear(),
                "super" => module.truncate(module.len().saturating_sub(1)),
                "self" => {}
                _ if self.0.contains_key(&child) => module = child,
                _ => match self.0[&module]
                    .bindings
                    .get(segment)
                    .filter(|target| target[0] != *segment)
                {
                    Some(target) => {
                        return self.resolve(&module, &[target, &path[index + 1..]].concat());
                    }
                    None => return (index > 0).then_some(module),
                },
            }
        }
        Some(module)
    }

    /// Each pair of modules of which the first imports the second.
    pub fn imports(&self) -> BTreeSet<(Segments, Segments)> {
        let mut imports = BTreeSet::new();
        for (module, paths) in &self.0 {
            let targets = paths.used.iter().filter_map(|path| self.resolve(module, path));
            imports.extend(
                targets.filter(|target| target != module).map(|target| (module.clone(), target)),
            );
        }
        imports
    }
}
