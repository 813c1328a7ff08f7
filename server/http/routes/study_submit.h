/* From a posted study to its members in the queue: all of them, or none. */
#ifndef HTTP_STUDY_SUBMIT_H
#define HTTP_STUDY_SUBMIT_H

#include "server/http/core/body.h"

/* Its context is a `submission`. */
body_user study_submit;

#endif
