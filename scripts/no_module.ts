/** Stands in the bundle for a module that a package names and never uses. */
export {};
