// Stands in for Node's modules, which the peers import but do not use in a browser.
export default {};
