"""Making a draft filing, or a notice, from the document that was sent."""
