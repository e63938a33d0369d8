/** An answer that the browser saves as a file, and never shows as a page. */
export function asDownload(name: string, content: Uint8Array | string): Response {
  const headers = {
    'Content-Type': 'application/octet-stream',
    'Content-Disposition': `attachment; filename*=UTF-8''${encodeURIComponent(name).replaceAll("'", '%27')}`,
  };
  return new Response(content as BodyInit, { headers });
}
