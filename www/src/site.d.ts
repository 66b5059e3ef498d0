/** The address of a file of the built site, wherever that is served. The loader in www/build supplies it. */
declare function siteUrl(path: string): string;
