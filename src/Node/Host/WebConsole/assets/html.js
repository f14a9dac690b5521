import htm from 'htm';
import { h } from 'preact';

/** Makes elements from a template. Every value becomes a text node or an attribute, and never markup. */
export const html = htm.bind(h);

/** @param {...(string | false | null | undefined)} names */
export const classes = (...names) => names.filter(Boolean).join(' ');
