"""What is taught: a folder for each lesson, and the scenes and programs that they share."""
