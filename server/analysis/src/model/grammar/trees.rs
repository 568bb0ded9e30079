//! Parse trees in the user's symbols: as drawings, in brackets, and as JSON.

use sentential_render::prose::shortened;
use sentential_render::{Drawing, Json, Vertex, side_by_side};
use sentential_syntax::quote;
use sentential_theory::ambiguity::Witness;
use sentential_theory::tree::{Node, Tree};
use sentential_theory::{Symbol, Terminal};

use super::model::Role;
use super::view::ContextFree;

/// The most lines in the drawing of a tree within a message.
const MAX_LINES: usize = 28;

impl ContextFree<'_> {
    /// The repetitions of one operator hang side by side under it, as the user thinks of them.
    /// `read` is the text of each leaf, if the tree is of a given sentence: a class stands for many.
    pub fn drawing(&self, tree: &Tree, marked: &[usize], read: &[&str]) -> Drawing {
        let model = self.model;
        let is_whole = !read.is_empty() || !marked.is_empty();
        let mut read = read.iter().copied();
        let mut drawing = Drawing::default();
        // The parent that each node to come will have, and the helper that is.
        let mut parents: Vec<(Option<usize>, Option<Symbol>)> = vec![(None, None)];
        for (i, &node) in tree.0.iter().enumerate() {
            let symbol = node.symbol(self.grammar);
            let body = node.body(self.grammar);
            let Some((parent, above)) = parents.pop() else { break };
            let helper = |symbol: Symbol| {
                symbol.nonterminal().filter(|&n| model.is_helper(n)).map(|n| &model.nonterminals[n])
            };
            let continues = helper(symbol)
                .zip(above.and_then(helper))
                .is_some_and(|(a, b)| a.span == b.span && a.role == Role::Repeat);
            let is_branch = matches!(node, Node::Branch(_));
            let is_class = is_branch && helper(symbol).is_some_and(|info| info.role == Role::Class);
            let text = if matches!(symbol, Symbol::T(_)) { read.next() } else { None };
            let label = match symbol {
                Symbol::T(t) if model.terminal(t).class.is_some() => {
                    quote(text.unwrap_or(&model.terminal(t).text), '"')
                }
                Symbol::T(t) if let Some(text) = text.filter(|_| self.is_lexical(t)) => {
                    format!("{} {}", model.label(symbol), quote(&shortened(text, 20), '"'))
                }
                _ if continues => "…".to_owned(),
                _ => model.label(symbol).to_owned(),
            };
            let mut vertex = parent;
            // A class and the tail of a repetition get no vertex; their children hang on the one above.
            let marked = marked.binary_search(&i).is_ok();
            // The rules of real languages have many options, and most are left out.
            let is_left_out = is_whole
                && self.file.recogniser.is_some()
                && !marked
                && i > 0
                && body.is_empty()
                && helper(symbol).is_some_and(|info| info.role == Role::Repeat);
            if !(is_class || is_left_out || (continues && is_branch)) {
                vertex = Some(drawing.add(parent, Vertex { label, marked, ..Vertex::default() }));
                if is_branch && body.is_empty() && Some(symbol) != model.choices.end {
                    drawing.add(vertex, Vertex { label: "ε".to_owned(), ..Vertex::default() });
                }
            }
            parents.extend(std::iter::repeat_n((vertex, Some(symbol)), body.len()));
        }
        drawing
    }

    /// Whether a lexical rule defines the terminal.
    pub fn is_lexical(&self, t: Terminal) -> bool {
        self.lowered.tokens.is_some() && self.letter(t).opaque
    }

    /// The witness's trees, with the nodes marked that they do not share.
    pub fn witness_drawings(&self, witness: &Witness) -> [Drawing; 2] {
        [0, 1].map(|side| {
            self.drawing(&witness.trees[side], &self.differing_nodes(witness, side), &[])
        })
    }

    /// The indexes in one of the witness's trees of the branches of its phrase.
    fn differing_nodes(&self, witness: &Witness, side: usize) -> Vec<usize> {
        let ends = witness.trees[side].ends(self.grammar);
        let mut at = witness.fork_index(&ends);
        let mut indexes = Vec::new();
        for node in &witness.phrases[side].0 {
            if matches!(node, Node::Branch(_)) {
                indexes.push(at);
                at += 1;
            } else {
                at = ends[at];
            }
        }
        indexes
    }

    /// Both trees as text, under a line that says what they are. Large ones are shown from the fork.
    pub fn witness_text(&self, witness: &Witness) -> String {
        let whole = self.witness_drawings(witness).map(|drawing| drawing.lines(MAX_LINES));
        if whole.iter().all(|lines| lines.len() <= MAX_LINES) {
            return format!("its two trees, with • where they differ:\n{}", side_by_side(whole));
        }
        let parts =
            [0, 1].map(|side| self.drawing(&witness.phrases[side], &[], &[]).lines(MAX_LINES));
        format!("the parts of its two trees that differ:\n{}", side_by_side(parts))
    }

    /// The two readings of a phrase in brackets, which are labelled only if they must be.
    pub fn bracketed(&self, phrases: &[Tree; 2]) -> [String; 2] {
        let drawings = [0, 1].map(|side| self.drawing(&phrases[side], &[], &[]));
        let plain = drawings.each_ref().map(|drawing| brackets(drawing, false));
        if plain[0] != plain[1]
            && plain.iter().all(|text| !text.contains('ε') && text.contains(['[', '⟦']))
        {
            plain
        } else {
            drawings.each_ref().map(|drawing| brackets(drawing, true))
        }
    }

    /// The tree in terms of the productions that `info` lists.
    pub fn tree_json(&self, tree: &Tree, read: &[&str]) -> Json {
        let mut json = String::new();
        let mut read = read.iter().copied();
        // For each open node, its children still to come.
        let mut open: Vec<usize> = Vec::new();
        for &node in &tree.0 {
            let symbol = node.symbol(self.grammar);
            if symbol.nonterminal().is_some_and(|n| self.model.nonterminals[n].role == Role::Class)
            {
                continue;
            }
            if let Some(left) = open.last_mut() {
                *left -= 1;
                json.push_str(if json.ends_with('[') { "" } else { "," });
            }
            match symbol {
                Symbol::T(t) => {
                    let letter = self.model.terminal(t);
                    let read = read.next();
                    let name = read.filter(|_| letter.class.is_some()).unwrap_or(&letter.text);
                    // A literal of a lexer that ignores case may be written otherwise.
                    let is_telling = |read: &&str| {
                        self.is_lexical(t) || (self.file.has_lexer() && *read != name)
                    };
                    let text = read.filter(is_telling).map(|text| ("text", Json::of(text)));
                    json.push_str(&Json::object([("t", Json::of(name))].into_iter().chain(text)).0)
                }
                Symbol::N(n) => {
                    json.push_str(&format!(
                        "{{\"n\":{},\"children\":[",
                        Json::of(&self.model.nonterminals[n].name)
                    ));
                    open.push(node.body(self.grammar).len());
                }
            }
            while open.pop_if(|left| *left == 0).is_some() {
                json.push_str("]}");
            }
        }
        Json(json)
    }
}

fn brackets(drawing: &Drawing, labelled: bool) -> String {
    let clash = drawing.0.iter().any(|vertex| matches!(vertex.label.as_str(), "[" | "]"));
    let (opener, closer) = if clash { ("⟦", "⟧") } else { ("[", "]") };
    let mut text = String::new();
    let mut todo = vec![Some(0)];
    while let Some(task) = todo.pop() {
        let Some(index) = task else {
            text.push_str(closer);
            continue;
        };
        let vertex = &drawing.0[index];
        let is_leaf = vertex.children.is_empty();
        if is_leaf || (index > 0 && (labelled || vertex.children.len() > 1)) {
            text.push_str(if text.is_empty() || text.ends_with(opener) { "" } else { " " });
            match (is_leaf, labelled) {
                (true, _) => text.push_str(&vertex.label),
                (_, true) => text.push_str(&format!("{opener}{}:", vertex.label)),
                _ => text.push_str(opener),
            }
            if !is_leaf {
                todo.push(None);
            }
        }
        todo.extend(vertex.children.iter().rev().map(|&child| Some(child)));
    }
    text
}
