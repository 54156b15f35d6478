// Stands in for Node's `path`, which a peer imports but does not use in a browser.
export default {};
