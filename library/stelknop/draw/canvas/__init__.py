"""What every sheet is made with: shapes, lettering, tables, pages, and the SVG and PDF back ends."""
