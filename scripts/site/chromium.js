/** They keep Chromium from calling its makers while it is tested. */
export const QUIET_FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-sync"];

/** For Playwright. `need_browser` in scripts/lib/install.sh sets CHROMIUM. */
export const LAUNCH = { executablePath: process.env.CHROMIUM, args: QUIET_FLAGS };
