/* global dataLayer */
dataLayer.push({ event: 'ready' });
