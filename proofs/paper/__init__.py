"""The claims of "Online Maximum Matching with Recourse", one function for each."""
