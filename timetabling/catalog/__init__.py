"""The paper's schema and its pages: courses, professors, classes, disciplines, rooms and availability."""
