//! Any text in ASCII that LaTeX prints as that text.

/// Each character, and then its command in a formula. `amssymb` has those that LaTeX lacks.
const MATHS: &str = "\
α alpha β beta γ gamma δ delta ε varepsilon ϵ epsilon ζ zeta η eta θ theta ι iota κ kappa λ lambda μ mu ν nu ξ xi \
π pi ρ rho σ sigma ς varsigma τ tau υ upsilon φ varphi ϕ phi χ chi ψ psi ω omega \
Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Υ Upsilon Φ Phi Ψ Psi Ω Omega \
→ rightarrow ← leftarrow ↔ leftrightarrow ⇒ Rightarrow ⇐ Leftarrow ⇔ Leftrightarrow ⟶ longrightarrow ⟹ Longrightarrow \
↦ mapsto ↑ uparrow ↓ downarrow • bullet · cdot ⋅ cdot ∘ circ × times ÷ div ± pm ∗ ast ⊕ oplus ⊗ otimes … ldots ⋯ cdots \
∅ emptyset ∪ cup ∩ cap ∖ setminus ∈ in ∉ notin ∋ ni ⊆ subseteq ⊂ subset ⊇ supseteq ⊃ supset ⊢ vdash ⊣ dashv ⊨ models \
≤ leq ≥ geq ≠ neq ≡ equiv ≈ approx ∧ wedge ∨ vee ¬ neg ∀ forall ∃ exists ⊤ top ⊥ bot ∞ infty ∑ Sigma √ surd \
␣ sqcup ⊔ sqcup □ square ◊ lozenge ▷ triangleright ◁ triangleleft ⟨ langle ⟩ rangle ∣ mid ♯ sharp";

/// Each character, and then one or more in ASCII that look like it.
const ALIKE: &str = "Α A Β B Ε E Ζ Z Η H Ι I Κ K Μ M Ν N Ο O Ρ P Τ T Χ X ο o − - – - — - ─ - │ | ├ + └ ` ‘ ' ’ ' “ \" ” \"";
const LOWERED: [&str; 2] = ["₀₁₂₃₄₅₆₇₈₉₊₋ₐₑₒₓᵢⱼₖₗₘₙₚₛₜ", "0123456789+-aeoxijklmnpst"];
const RAISED: [&str; 2] = ["⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿⁱʲᵏᵐᴿ", "0123456789+-nijkmR"];
/// LaTeX reads these from UTF-8, and has them in every font encoding.
const ACCENTED: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿĆćČčĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŮůŰűŹźŻżŽž§¶©°£€";

fn after(c: char, table: &'static str) -> Option<&'static str> {
    let mut words = table.split(' ');
    while let (Some(key), Some(value)) = (words.next(), words.next()) {
        if key.starts_with(c) {
            return Some(value);
        }
    }
    None
}

fn beside(c: char, [keys, values]: [&str; 2]) -> Option<char> {
    keys.chars().zip(values.chars()).find(|pair| pair.0 == c).map(|pair| pair.1)
}

fn ascii(c: char) -> String {
    match c {
        _ if "\\{}$&#^_%~[]*\"`<>|".contains(c) => format!("\\symbol{{{}}}", u32::from(c)),
        _ if c.is_control() => " ".to_owned(),
        _ => c.to_string(),
    }
}

fn other(c: char) -> String {
    if let Some(name) = after(c, MATHS) {
        format!("$\\{name}$")
    } else if let Some(plain) = beside(c, LOWERED) {
        format!("$_{{{plain}}}$")
    } else if let Some(plain) = beside(c, RAISED) {
        format!("$^{{{plain}}}$")
    } else if let Some(alike) = after(c, ALIKE) {
        alike.chars().map(ascii).collect()
    } else if let Some(index) = "′″‴".chars().position(|prime| prime == c) {
        format!("${}$", "'".repeat(index + 1))
    } else if ACCENTED.contains(c) {
        c.to_string()
    } else {
        // pdflatex has no font for it.
        format!("$\\langle$U+{:04X}$\\rangle$", u32::from(c))
    }
}

pub(super) fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        let next = if c.is_ascii() { ascii(c) } else { other(c) };
        // Two of these would become one dash or quote, and `!` or `?` would be turned by a backtick.
        let last = escaped.chars().next_back().unwrap_or(' ');
        let is_doubled =
            ("-',".contains(last) && next.starts_with(last)) || (last == '}' && "<>`".contains(c));
        if is_doubled || ("!?".contains(last) && c == '`') {
            escaped += "\\kern0pt{}";
        }
        escaped += &next;
    }
    escaped
}

/// In the typewriter font, every ASCII character is in its ASCII place.
pub(super) fn code(text: &str) -> String {
    format!("\\texttt{{{}}}", escape(text).replace("  ", "~~"))
}
