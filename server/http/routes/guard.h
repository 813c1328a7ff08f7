/* Who may call: the checks of Host, Origin and token, and the page's sign-in. */
#ifndef HTTP_GUARD_H
#define HTTP_GUARD_H

#include "server/http/core/exchange.h"

/* False, with the answer 403, for a request that another web site made a browser send. */
bool guard_site(exchange *call);

/* Whether the daemon has no token, or the request proves that its sender knows it. */
bool guard_is_authorized(const exchange *call);

/* The same, with the answer 401 if not. */
bool guard_credentials(exchange *call);

/* POST and DELETE /session. */
void guard_sign_in(exchange *call);
void guard_sign_out(exchange *call);

#endif
