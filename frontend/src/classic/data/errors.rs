//! What can be wrong with the declaration of a data type.

use crate::classic::report::polarity_name;
use crate::core::Polarity;
use crate::diagnostic::problems;

problems! {
    pub enum DataError<'a> {
        NoSort = error("data-without-sort", "the signature of a data type must end in `Set` or `CoSet`");
        WrongTarget { name: &'a str, parameters: Vec<String> } = error(
            "wrong-target",
            "a constructor of `{name}` must build a `{name}{}`",
            parameters.iter().map(|it| format!(" {it}")).collect::<String>()
        );
        ArgumentPolarity { polarity: Polarity }
            = error("argument-polarity", "an argument of a constructor cannot be {}", polarity_name(polarity))
            .help("write it unmarked, or erased in brackets");
        ArgumentTooLarge { own: &'a str, whole: &'a str }
            = error("argument-too-large", "this argument is too large for a type in `{whole}`")
            .label(format!("it lies in `{own}`"))
            .help("raise the level of the data type, or erase the argument");
        SizeAsField { name: &'a str } = error("size-as-field", "a size is erased, so it cannot be a field")
            .help(format!("write `[{name} : Size]`"));
        NotPositive { name: &'a str, polarity: Polarity }
            = error("not-strictly-positive", "`{name}` is not strictly positive")
            .label(format!("this position is {}", polarity_name(polarity)))
            .note("a type may occur in its own constructors only to the right of arrows and in `++` parameters");

        ConstrainedParameter = error(
            "constrained-parameter",
            "a parameter that is erased, or that varies by subtyping, cannot be constrained"
        );
        ConstrainedIndex { constructor: &'a str, polarity: Polarity }
            = error("constrained-index", "`{constructor}` constrains an index that is {}", polarity_name(polarity))
            .note("such an index must be an unbounded size that the constructor binds for it alone");
        ArgumentVariance { size: &'a str, polarity: Polarity }
            = error("argument-variance", "this argument is not {} in `{size}`", polarity_name(polarity));

        NoSizeIndex = error("no-size-index", "the first index of a sized type must be `Size`");
        SizePolarity { due: Polarity, written: Polarity } = error(
            "size-polarity",
            "the size of this type is {}, not {}",
            polarity_name(due),
            polarity_name(written)
        );
        NoSizeArgument = error("no-size-argument", "a constructor of a sized type must start with a size")
            .help("write `[i : Size] ->` first");
        TargetSize { constructor: &'a str, size: &'a str }
            = error("wrong-target-size", "`{constructor}` must build a value of the size `${size}`");
        RecursiveSize { size: &'a str } = error(
            "wrong-recursive-size",
            "a recursive argument must have the size `{size}`, and use it nowhere else"
        );
        SizeBoundsCodata { size: &'a str }
            = error("size-bounds-codata", "the size `{size}` may not bound codata of the same block")
            .note("the type could then be built without end, and yet be taken apart by recursion");
    }
}
