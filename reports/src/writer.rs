//! Turning a report into its tables, plots and page.

use std::path::Path;

use crate::files::{Error, write_file};
use crate::html::{self, Detail};
use crate::report::Report;
use crate::table::Table;
use crate::{plots, tables};

impl Report {
    /// Solved counts and PAR-2 scores.
    pub fn statistics(&self) -> Table {
        tables::statistics(self)
    }

    /// Writes every table and plot, and `index.html`. `details` gives the text of a part of a run, for the page.
    pub fn write(&self, folder: &Path, details: &dyn Fn(usize, Detail<'_>) -> Option<String>) -> Result<(), Error> {
        let mut tables = tables::all(self);
        let warnings = self.warnings();
        tables.retain(|(_, table)| !table.rows.is_empty());
        let mut document = String::from(
            "\\documentclass{article}\n\\usepackage[paperwidth=60cm,paperheight=42cm,margin=2cm]{geometry}\n\\usepackage{booktabs,longtable}\n\\begin{document}\n",
        );
        for (name, table) in &mut tables {
            table.notes.extend(warnings.iter().map(|warning| format!("Warning: {warning}.")));
            table.write(folder, name)?;
            document += &format!("\\section*{{{}}}\n\\input{{{name}}}\n", crate::escape::latex(&table.title));
        }
        write_file(folder, "tables.tex", &(document + "\\end{document}\n"))?;
        let plots = plots::all(self)?;
        plots.iter().try_for_each(|plot| write_file(folder, &format!("{}.svg", plot.stem), &plot.svg))?;
        write_file(folder, "index.html", &html::page(self, &plots, details)?)
    }
}
