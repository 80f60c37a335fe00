package mathml

import "strings"

// table reads "name character" pairs.
func table(pairs string) map[string]string {
	m := map[string]string{}
	for f := strings.Fields(pairs); len(f) > 0; f = f[2:] {
		m[f[0]] = f[1]
	}
	return m
}

var (
	italics = table(`alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ vartheta ϑ
		iota ι kappa κ lambda λ mu μ nu ν xi ξ pi π varpi ϖ rho ρ varrho ϱ sigma σ varsigma ς tau τ upsilon υ
		phi ϕ varphi φ chi χ psi ψ omega ω ell ℓ hbar ℏ partial ∂ imath ı jmath ȷ`)

	uprights = table(`Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Upsilon Υ Phi Φ Psi Ψ Omega Ω
		infty ∞ nabla ∇ Re ℜ Im ℑ angle ∠ emptyset ∅ forall ∀ exists ∃ degree ° prime ′ dagger †
		ldots … dots … cdots ⋯ vdots ⋮ ddots ⋱ % % $ $ # # & & _ _`)

	operators = table(`times × cdot ⋅ div ÷ pm ± mp ∓ ast ∗ star ⋆ circ ∘ bullet ∙ oplus ⊕ otimes ⊗
		le ≤ leq ≤ ge ≥ geq ≥ lt < gt > ne ≠ neq ≠ ll ≪ gg ≫ lesssim ≲ gtrsim ≳ approx ≈ sim ∼ simeq ≃ cong ≅
		equiv ≡ propto ∝ perp ⟂ parallel ∥ mid ∣ in ∈ notin ∉ subset ⊂ subseteq ⊆ supset ⊃ cup ∪ cap ∩
		setminus ∖ wedge ∧ land ∧ vee ∨ lor ∨ neg ¬ colon : to → rightarrow → leftarrow ← gets ←
		leftrightarrow ↔ Rightarrow ⇒ Leftarrow ⇐ Leftrightarrow ⇔ longrightarrow ⟶ Longrightarrow ⟹
		implies ⟹ iff ⟺ mapsto ↦ uparrow ↑ downarrow ↓ int ∫ iint ∬ iiint ∭ oint ∮`)

	// largeOperators take their limits above and below in a displayed equation.
	largeOperators = table(`sum ∑ prod ∏ bigcup ⋃ bigcap ⋂`)

	fences = table(`( ( ) ) [ [ ] ] | | / / \{ { \} } \| ‖ \lbrace { \rbrace } \vert | \lvert | \rvert |
		\Vert ‖ \lVert ‖ \rVert ‖ \langle ⟨ \rangle ⟩ \lfloor ⌊ \rfloor ⌋ \lceil ⌈ \rceil ⌉`)

	fenceSizes = table(`big 1.2em Big 1.6em bigg 2.1em Bigg 2.5em`)

	spaces = table(`, 0.167em : 0.222em ; 0.278em ! -0.167em quad 1em qquad 2em`)

	accents     = table(`hat ˆ tilde ˜ bar ¯ vec → dot ˙ ddot ¨ check ˇ`)
	wideAccents = table(`widehat ˆ widetilde ˜ overline ‾ overrightarrow → overbrace ⏞`)
	underlines  = table(`underline _ underbrace ⏟`)

	functions = strings.Fields(`sin cos tan cot sec csc arcsin arccos arctan sinh cosh tanh coth
		exp ln log lg arg deg det dim gcd ker`)
	functionsWithLimits = strings.Fields(`lim max min sup inf`)
)

// alphabet is a style of letters, which MathML Core gives as characters of their own.
type alphabet struct {
	upper, lower, digit rune   // the styled A, a and 0; or 0 if there is none
	exceptions          string // pairs of a letter and a form that lies outside the block
}

var alphabets = map[string]*alphabet{
	"mathrm":     {'A', 'a', '0', ""},
	"mathit":     {0x1D434, 0x1D44E, 0, "hℎ"},
	"mathbf":     {0x1D400, 0x1D41A, 0x1D7CE, ""},
	"boldsymbol": {0x1D468, 0x1D482, 0x1D7CE, ""},
	"mathsf":     {0x1D5A0, 0x1D5BA, 0x1D7E2, ""},
	"mathtt":     {0x1D670, 0x1D68A, 0x1D7F6, ""},
	"mathcal":    {0x1D49C, 0x1D4B6, 0, "BℬEℰFℱHℋIℐLℒMℳRℛeℯgℊoℴ"},
	"mathbb":     {0x1D538, 0x1D552, 0x1D7D8, "CℂHℍNℕPℙQℚRℝZℤ"},
}

func (a *alphabet) styled(r rune) rune {
	exceptions := []rune(a.exceptions)
	for i := 0; i < len(exceptions); i += 2 {
		if exceptions[i] == r {
			return exceptions[i+1]
		}
	}
	switch {
	case 'A' <= r && r <= 'Z':
		return a.upper + r - 'A'
	case 'a' <= r && r <= 'z':
		return a.lower + r - 'a'
	case '0' <= r && r <= '9' && a.digit != 0:
		return a.digit + r - '0'
	}
	return r
}

// environment is a kind of table.
type environment struct {
	open, close string
	align       []string // of the columns, repeated
	display     bool     // its cells are set as displayed equations
}

var (
	centred   = []string{"center"}
	onAnEqual = []string{"right", "left"}

	environments = map[string]environment{
		"matrix":   {align: centred},
		"pmatrix":  {open: "(", close: ")", align: centred},
		"bmatrix":  {open: "[", close: "]", align: centred},
		"vmatrix":  {open: "|", close: "|", align: centred},
		"cases":    {open: "{", align: []string{"left"}},
		"equation": {align: centred, display: true},
		"gather":   {align: centred, display: true},
		"gathered": {align: centred, display: true},
		"align":    {align: onAnEqual, display: true},
		"aligned":  {align: onAnEqual, display: true},
		"split":    {align: onAnEqual, display: true},
	}
)
