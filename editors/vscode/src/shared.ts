// Generated from the table of formats, by `cargo xtask generate`.

/** The extensions of the files that we serve in whatever language they have. */
export const SHARED_EXTENSIONS: string[] = ['.y', '.yy', '.ypp', '.g4'];
