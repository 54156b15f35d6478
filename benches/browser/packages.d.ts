// Only scripts/bench installs these, so the type checker takes them on trust.
declare module "ml-xgboost*";
declare module "ydf-training*";
declare module "ml-kmeans";
declare module "@tensorflow/*";
declare module "wink-*";
