"""Small widgets, form fields, and Qt's own set-up."""
