data ℕ { ноль; succès (n : ℕ) }
let α₁ : ℕ → ℕ	= λ x′ → succès x′​
let funλ : ℕ = α₁ ℕ.ноль
