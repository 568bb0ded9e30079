//! A page: a list of blocks that hold plain text.

use crate::drawing::Drawing;
use crate::graph::Graph;
use crate::prose::counted;
use crate::rails::Rail;
use crate::spans::Spans;

#[derive(Clone, Debug, Default)]
pub struct Table {
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// The cells, by row and column, that hold a conflict.
    pub marked: Vec<(usize, usize)>,
}

impl Table {
    pub const MAX_CELLS: usize = 200_000;

    pub fn new<const N: usize>(
        header: [&str; N],
        rows: impl IntoIterator<Item = [String; N]>,
    ) -> Table {
        Table {
            header: header.map(str::to_owned).into(),
            rows: rows.into_iter().map(Vec::from).collect(),
            marked: Vec::new(),
        }
    }

    /// Each row, with whether each cell is marked.
    pub(crate) fn cells(&self) -> impl Iterator<Item = Vec<(&str, bool)>> {
        let marked: rustc_hash::FxHashSet<_> = self.marked.iter().copied().collect();
        self.rows.iter().enumerate().map(move |(r, row)| {
            row.iter()
                .enumerate()
                .map(|(c, cell)| (cell.as_str(), marked.contains(&(r, c))))
                .collect()
        })
    }
}

#[derive(Clone, Debug)]
pub enum Block {
    Heading(Spans),
    Text(Spans),
    Code(String),
    /// As code, and as each name with its choices, for where it can be typeset.
    Equations {
        text: String,
        rules: Vec<(String, Vec<String>)>,
    },
    Table(Table),
    /// Side by side.
    Trees(Vec<Drawing>),
    Graph(Graph),
    /// Each diagram with its name.
    Railroad(Vec<(String, Rail)>),
}

#[derive(Clone, Debug, Default)]
pub struct Page(pub Vec<Block>);

impl Page {
    pub fn add(&mut self, block: Block) -> &mut Page {
        self.0.push(block);
        self
    }

    pub fn heading(&mut self, text: impl Into<Spans>) -> &mut Page {
        self.add(Block::Heading(text.into()))
    }

    pub fn text(&mut self, text: impl Into<Spans>) -> &mut Page {
        self.add(Block::Text(text.into()))
    }

    pub fn append(&mut self, other: Page) {
        self.0.extend(other.0);
    }

    /// What is said beside the pictures, which SVG and DOT leave out.
    pub fn remarks(&self) -> impl Iterator<Item = &Spans> {
        self.0
            .iter()
            .filter_map(|block| if let Block::Text(text) = block { Some(text) } else { None })
    }

    /// A paragraph for each message.
    pub fn of_messages(messages: impl IntoIterator<Item = impl Into<Spans>>) -> Page {
        Page(messages.into_iter().map(|message| Block::Text(message.into())).collect())
    }

    /// Each picture on a page of its own, in order.
    pub fn pictures(self) -> impl Iterator<Item = Page> {
        let is_picture =
            |block: &Block| matches!(block, Block::Trees(_) | Block::Graph(_) | Block::Railroad(_));
        self.0.into_iter().filter(is_picture).map(|block| Page(vec![block]))
    }
}

impl Graph {
    /// A page with as much of the graph as can be drawn.
    pub fn page(mut self, centre: usize) -> Page {
        let remark = Some(self.keep_around(centre)).filter(|&count| count > 0).map(|count| {
            Block::Text(format!("This is a part; {} left out.", counted(count, "node")).into())
        });
        Page([Block::Graph(self)].into_iter().chain(remark).collect())
    }
}
