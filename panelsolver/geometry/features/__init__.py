"""What the flow notices on a surface: trailing edges, transoms, parts and the aft shoulder."""
