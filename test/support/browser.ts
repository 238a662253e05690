import { Api } from './api';

export const PASSWORD = 'correct horse battery';

export const tokenOf = (link) => new URL(link).hash.slice(1);

/** A client that keeps cookies and sends `Origin`, as a browser does. */
export class Browser extends Api {
  cookies = new Map();

  constructor(url, headers = {}) {
    super(url);
    this.headers = headers;
  }

  /** Creates the first owner with the link that the server printed. */
  static async owner(earmark, email = 'owner@example.com') {
    const [link] = await earmark.process.says(/\S+\/setup#\w+/);
    const browser = new Browser(earmark.url);
    await browser.post('/setup', { token: tokenOf(link), name: 'Owner', email, password: PASSWORD });
    return browser;
  }

  /** Creates an account by an invitation from `admin`, on a server that sends no email. */
  static async invited(admin, email, role) {
    const { link } = await admin.post('/invitations', { email, role });
    const browser = new Browser(admin.url);
    await browser.post('/invitations/accept', { token: tokenOf(link), name: email.split('@')[0], password: PASSWORD });
    return browser;
  }

  static async signedIn(url, email, password = PASSWORD) {
    const browser = new Browser(url);
    await browser.post('/session', { email, password });
    return browser;
  }

  get cookie() {
    return [...this.cookies].map((pair) => pair.join('=')).join('; ');
  }

  async request(method, path, body, { headers = {}, signal } = {}) {
    const own = { cookie: this.cookie, ...(method !== 'GET' && { origin: this.url }), ...this.headers };
    return this.keepCookies(await super.request(method, path, body, { headers: { ...own, ...headers }, signal }));
  }

  /** Opens an address, and returns where it redirects to. */
  async redirectFrom(url) {
    const response = this.keepCookies(await fetch(url, { headers: { cookie: this.cookie }, redirect: 'manual' }));
    if (response.status !== 302) throw new Error(`${url}: ${response.status} ${await response.text()}`);
    return response.headers.get('location');
  }

  async user() {
    return (await this.get('/session')).user;
  }

  keepCookies(response) {
    for (const header of response.headers.getSetCookie()) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(header);
      if (/max-age=0/i.test(header)) this.cookies.delete(name);
      else this.cookies.set(name, value);
    }
    return response;
  }
}
