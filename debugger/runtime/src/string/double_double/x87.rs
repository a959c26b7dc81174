//! `ln`, `exp` and `Power` with the rounding errors that they have in Free Pascal on the x87.
//!
//! Their last bit decides whether `trunc(exp(2 * ln(3)))` is 8 or 9, so a correctly rounded result
//! is not enough. That bit depends on the processor's own approximations, so on x86-64 the two
//! instructions concerned are really executed. Elsewhere they are computed, and correctly rounded.

use std::f64::consts;

use super::DoubleDouble;
#[cfg(any(test, not(target_arch = "x86_64")))]
use super::functions::LN_2;

const LOG2_E: DoubleDouble =
    DoubleDouble { high: consts::LOG2_E, low: 2.035_527_374_093_103_3e-17 };
/// The first 32 bits of ln 2, whose multiples are exact, and the next 53.
const LN_2_PARTS: [f64; 2] = [0.693_147_180_369_123_8, 1.908_214_929_270_587_7e-10];

/// Applies instructions that replace the top of the x87's stack by a function of it.
#[cfg(target_arch = "x86_64")]
macro_rules! on_x87 {
    ($value:expr, $($instruction:literal),+) => {{
        let mut parts = [$value.high, $value.low];
        // Windows starts with a precision of 53 bits. This word asks for 64, and for no traps.
        let mut control_words: [u16; 2] = [0x037F, 0];
        #[expect(unsafe_code, reason = "Rust has no type for the x87's reals")]
        // SAFETY: Only the two arrays are accessed. The x87's stack is left empty, and its control
        // word as it was.
        unsafe {
            std::arch::asm!(
                "fnstcw word ptr [{control} + 2]",
                "fldcw word ptr [{control}]",
                "fld qword ptr [{parts}]",
                "fadd qword ptr [{parts} + 8]",
                $($instruction,)+
                "fst qword ptr [{parts}]",
                "fsub qword ptr [{parts}]",
                "fstp qword ptr [{parts} + 8]",
                "fldcw word ptr [{control} + 2]",
                parts = in(reg) parts.as_mut_ptr(),
                control = in(reg) control_words.as_mut_ptr(),
                out("st(0)") _, out("st(1)") _, out("st(2)") _, out("st(3)") _,
                out("st(4)") _, out("st(5)") _, out("st(6)") _, out("st(7)") _,
                options(nostack),
            );
        }
        DoubleDouble { high: parts[0], low: parts[1] }
    }};
}

impl DoubleDouble {
    /// The exact logarithm to base 2, times an `extended` ln 2.
    pub(in crate::string) fn x87_ln(self) -> DoubleDouble {
        #[cfg(target_arch = "x86_64")]
        return on_x87!(self, "fldln2", "fxch", "fyl2x");
        #[cfg(not(target_arch = "x86_64"))]
        return self.computed_ln();
    }

    /// 2 to the power of a number from -1 to 1, less 1.
    fn x87_exp2_less_one(self) -> DoubleDouble {
        #[cfg(target_arch = "x86_64")]
        return on_x87!(self, "f2xm1");
        #[cfg(not(target_arch = "x86_64"))]
        return self.computed_exp2_less_one();
    }

    #[cfg(any(test, not(target_arch = "x86_64")))]
    fn computed_ln(self) -> DoubleDouble {
        (self.ln() * LOG2_E * LN_2.to_extended()).to_extended()
    }

    #[cfg(any(test, not(target_arch = "x86_64")))]
    fn computed_exp2_less_one(self) -> DoubleDouble {
        ((self * LN_2).exp() - 1.0.into()).to_extended()
    }

    /// Splits the result into a whole power of two, and 2 to the power of a fraction.
    pub(in crate::string) fn x87_exp(self) -> DoubleDouble {
        let (log2_e, one) = (LOG2_E.to_extended(), DoubleDouble::from(1.0));
        let whole = (self * log2_e).to_extended().round();
        let reduce = |rest: DoubleDouble, part: f64| {
            (rest - (whole * part.into()).to_extended()).to_extended()
        };
        let fraction = (LN_2_PARTS.into_iter().fold(self, reduce) * log2_e).to_extended();
        let above_one = fraction.x87_exp2_less_one();
        (above_one + one).to_extended().scaled(2f64.powi(whole.high as i32))
    }

    /// A whole power, by repeated squaring.
    pub(in crate::string) fn x87_power(self, exponent: i32) -> DoubleDouble {
        let mut result = DoubleDouble::from(1.0);
        let mut base = if exponent < 0 { (result / self).to_extended() } else { self };
        let mut bits = exponent.unsigned_abs();
        while bits != 0 {
            if bits & 1 == 1 {
                result = (result * base).to_extended();
            }
            (base, bits) = ((base * base).to_extended(), bits >> 1);
        }
        result
    }
}

#[cfg(all(test, target_arch = "x86_64"))]
mod tests {
    use super::*;

    #[test]
    fn the_computed_results_are_within_a_bit_of_the_processor() {
        let is_near = |computed: DoubleDouble, executed: DoubleDouble| {
            (computed - executed).high.abs() <= executed.high.abs() * 2f64.powi(-63)
        };
        for n in 2..500 {
            let [whole, fraction] = [f64::from(n), f64::from(n) / 997.0].map(DoubleDouble::from);
            assert!(is_near(whole.computed_ln(), whole.x87_ln()), "{n}");
            assert!(
                is_near(fraction.computed_exp2_less_one(), fraction.x87_exp2_less_one()),
                "{n}"
            );
        }
    }
}
