/** A node, as the functions that take one see it. Subclasses and mixins fit. */
type Source<Events = any> = {
    /** Only for the type checker, which finds `Events` here. No such property exists. */
    readonly '~events': Events;
};

/**
 * Draws these nodes and all that their edges lead to as SVG, at the end of `element`, and keeps the wiring,
 * the counts and the backlogs up to date. It returns the function that stops this and removes the picture.
 *
 * @example
 * const stop = mount(document.querySelector('#graph'), sensor);
 */
declare function mount(element: HTMLElement, ...nodes: Source[]): () => void;

export { mount };
