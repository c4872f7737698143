//! Programs written against the first release. They are frozen: if one stops compiling or
//! passing, mend the product. A later release adds a folder of its own.

mod command_line;
mod library;
