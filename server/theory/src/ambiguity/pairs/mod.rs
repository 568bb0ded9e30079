//! Two LR parsers, started in one conflict with different actions, and fed the same symbols.
//!
//! With whole stacks, a pair that meets again is a witness, as in Isradisaikul and Myers (2015).
//! With stacks cut to a few states there are finitely many pairs, and if none of them meets, the
//! grammar is unambiguous: that is Schmitz's noncanonical unambiguity test (2007), on LR states.
//!
//! # Why the proof is sound
//!
//! It is only tried where no rule derives itself, no nonterminal has two trees for ε, and leaving out
//! nullable symbols repeats no production. The grammar without ε then has the same trees.
//!
//! Take two trees of one sentence, and cut out the largest subtrees that they share. What is left
//! is two parses of one phrase, in which the two never reduce the same production over the same
//! leaves. So their first reduction is a conflict of the LALR(1) table, and from there on:
//!
//! - both shift the same symbols, each of which can begin with a lookahead that allows all the
//!   reductions since the last shift;
//! - over symbols that both have only shifted, they do not both begin with the same reduction;
//! - in the end both accept.
//!
//! The search starts in every conflict and takes every step that keeps to the first two points.
//! Where a reduction reaches under the states that it knows, it takes every state that can lie
//! there. Cutting a stack only forgets states, and so only adds steps. The two parses are therefore
//! among the pairs, and their last pair counts as a meeting: while the stacks are linked, because
//! they are equal, and otherwise because both accept.
//!
//! Three things spare steps, and lose no pair of parses:
//!
//! - A parser reduces only on a lookahead that the other can take too.
//! - Say that both are in one state, and have only shifted what its items have read. As they must
//!   not begin with the same reduction, they can part only in a later conflict. So the pair is dropped
//!   if shifts lead to none. If the search starts unlinked, it is dropped anyway: the pair that starts
//!   in that conflict stands for any two stacks below it.
//! - What lies between two brackets is followed apart, in [`frames`].
mod frames;
mod pair;
mod search;

pub(super) use search::PairSearch;
