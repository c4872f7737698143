//! Programs written against the second release, for all that it added to the first. They are
//! frozen: if one stops compiling or passing, mend the product.

mod command_line;
mod programs;
mod signatures;
