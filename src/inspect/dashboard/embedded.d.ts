/** The files of page/, as text. embed-page.mjs makes this module. */
declare module 'virtual:dashboard-page' {
  export const markup: string;
  export const style: string;
  export const script: string;
}
